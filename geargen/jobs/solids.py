"""Parts to solids, and solids to STEP files. Importing this loads the CAD kernel."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from geargen.cad.builders import solid_of_part
from geargen.export import step
from geargen.geometry.numeric import Array
from geargen.metrology.body import Body
from geargen.metrology.step_reader import read_step
from geargen.model.assembly import Assembly
from geargen.model.part import Part
from geargen.model.sheet import Progress
from geargen.model.tasks import UNAIDED, Tasks, from_the_last
from geargen.reading.errors import DesignError, GeargenError


@contextmanager
def _building(part: Part) -> Iterator[None]:
    try:
        yield
    except GeargenError, MemoryError:
        raise
    except Exception as error:  # the kernel's errors share no base class
        raise GeargenError(f"The kernel could not build {part.name} ({error!r}). Change its sizes a little.") from error


def _product(part: Part) -> step.Product:
    with _building(part):
        return step.Product(part.name, step.Geometry.of(solid_of_part(part)), part.color)


def display_mesh_of(part: Part, coarseness: float = 1.0) -> dict[str, Array]:
    """Straight from its builder, for a look before it is built."""
    from geargen.cad.display import display_mesh  # only a page needs its library

    with _building(part):
        return display_mesh(solid_of_part(part), coarseness)


def occurrences_of(assembly: Assembly, products: Mapping[str, step.Product]) -> list[tuple[str, step.Product, Array]]:
    """Each instance's name, its part among `products`, and its frame."""
    return [(each.name, products[each.part.name], each.pose(0.0)) for each in assembly.instances]


def _product_in(part: Part, file: bytes, tasks: Tasks) -> step.Product | None:
    geometry = tasks.now(step.Geometry.in_part_file, file)
    return step.Product(part.name, geometry, part.color) if geometry else None


def _files_of(name: str, assembly: Assembly, products: Mapping[str, step.Product]) -> dict[str, bytes]:
    files = {f"{assembly.stem(name, part)}.step": step.part_file(products[part.name]) for part in assembly.parts}
    if not assembly.has_several_instances:
        return files
    return {f"{name}.step": step.assembly_file(name, occurrences_of(assembly, products))} | files


def step_files(
    name: str, assembly: Assembly, progress: Progress, tasks: Tasks = UNAIDED, kept: Mapping[str, bytes] | None = None
) -> dict[str, bytes]:
    """The bytes of the top file and of each part's, by their paths. `kept` are part files that need not be built again."""
    products = {}
    started = {}
    # Those with teeth or threads take longest.
    for part in sorted(assembly.parts, key=lambda part: not part.is_swept):
        if kept and part.name in kept and (product := _product_in(part, kept[part.name], tasks)):
            progress(f"keeping {part.name}")
            products[part.name] = product
        else:
            started[part.name] = tasks.helpers(_product, part)
    for part_name, fetch in from_the_last(started):
        progress(f"building {part_name}")
        products[part_name] = fetch()
    return _files_of(name, assembly, products)


def fresh_solid(part: Part) -> Body:
    """Built now, and read back as a file's would be."""
    return read_step(step.part_file(_product(part)))[0].placed.body


def twins_in(
    name: str, assembly: Assembly, read: Callable[[str], bytes], tasks: Tasks = UNAIDED
) -> dict[str, step.Product]:
    """The parts whose own files hold the very solids that the assembly's file does.

    That is sure only if writing the part files' records again gives every STEP file, byte for byte. After any change to
    any of them there are no twins, and each file is read and measured by itself.
    """
    if not assembly.has_several_instances:
        return {}
    try:
        products = {}
        for part in assembly.parts:
            product = _product_in(part, read(f"parts/{part.name}.step"), tasks)
            if product is None:
                return {}
            products[part.name] = product
        is_untouched = all(read(path) == data for path, data in _files_of(name, assembly, products).items())
    except DesignError, UnicodeError:
        return {}
    return {each.part.name: products[each.part.name] for each in assembly.instances} if is_untouched else {}
