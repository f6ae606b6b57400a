"""The designer's addresses. The page holds the design's text, so the server keeps nothing but its builds."""

import asyncio
import secrets
import socket
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote, urlencode

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import BaseModel, ValidationError

from geargen.designer import tasks
from geargen.designer.document import Edit, edited_where_possible
from geargen.designer.form import form_of
from geargen.designer.guards import HOST, LARGEST_REQUEST, guard
from geargen.designer.lanes import Build, Lane
from geargen.designer.tasks import PAGES, Draft, refusal
from geargen.designer.workspace import ConflictError, Source, Workspace, stamp_of
from geargen.export import templating
from geargen.export.scene import viewer_file
from geargen.kinds.catalog import KINDS, TEMPLATES, template_names, template_text, template_title
from geargen.reading.design_file import LARGEST_FILE, parse_toml
from geargen.reading.errors import GeargenError

_POLICY = "default-src 'self'; img-src 'self' data: blob:; style-src 'self' 'unsafe-inline'; base-uri 'none'"
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".png": "image/png",
    ".pdf": "application/pdf",
}
_PICTURES = TEMPLATES / "pictures"


class _Asked(BaseModel):
    """The body of any request."""

    source: Source = Source()
    text: str = ""
    edits: list[Edit] = []
    wants_form: bool = False
    stamp: str | None = ""
    name: str = ""


async def _asked(request: web.Request) -> _Asked:
    try:
        asked = _Asked.model_validate_json(await request.read())
    except ValidationError:
        raise web.HTTPBadRequest(text="That is not a request of the designer's page.") from None
    _within_limit(asked.text)
    return asked


def _within_limit(text: str) -> str:
    if len(text.encode()) > LARGEST_FILE:
        raise GeargenError(f"The design is larger than the limit of {LARGEST_FILE / 2**20:g} MB.")
    return text


@web.middleware
async def _refusals(request: web.Request, handler: Handler) -> web.StreamResponse:
    """Bad input is an ordinary answer, which the page shows."""
    try:
        return await handler(request)
    except ConflictError as error:
        return web.json_response({"conflict": str(error)})
    except GeargenError as error:
        return web.json_response(refusal(error))
    except OSError as error:
        return web.json_response(refusal(GeargenError(f"{error.filename or 'A file'}: {error.strerror}.")))


def _file(data: bytes, suffix: str, **headers: str) -> web.Response:
    kind = _TYPES.get(suffix, "application/octet-stream")
    charset = "utf-8" if kind.startswith("text/") else None
    return web.Response(body=data, content_type=kind, charset=charset, headers=headers)


def _edited(asked: _Asked) -> dict[str, Any]:
    """An edit that is `unwritten` stands in its field, and not in the text."""
    text, error = edited_where_possible(asked.text, asked.edits)
    answer = {"text": _within_limit(text), "unwritten": bool(error)} | (refusal(error) if error else {})
    try:
        return answer | {"form": form_of(text) if asked.wants_form else None}
    except GeargenError as unreadable:
        return answer | refusal(unreadable)


class _Designer:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.sizing = Lane(tasks.checked, partial(tasks.warm_up, with_kernel=False))
        self.modelling = Lane(tasks.modelled, partial(tasks.warm_up, with_kernel=True))
        self.builds: list[Build] = []
        found = (*templating.PAGES.iterdir(), *PAGES.iterdir(), *_PICTURES.glob("*.png"))
        self.statics = {path.name: path.read_bytes for path in found if path.suffix in (".js", ".css", ".png")}
        self.statics |= {f"three-cad-viewer.{suffix}": partial(viewer_file, suffix) for suffix in ("js", "css")}

    async def _draft(self, request: web.Request) -> Draft:
        asked = await _asked(request)
        return Draft(self.workspace, asked.source, asked.text)

    async def page(self, _: web.Request) -> web.Response:
        templates = [
            {"name": name, "title": template_title(name), "has_picture": f"{name}.png" in self.statics}
            for name in sorted(template_names(), key=_gallery_order)
        ]
        page = templating.render(
            "designer.html", PAGES, templates=templates, folder=self.workspace.root.name, still=None
        )
        return _file(page, ".html", **{"Content-Security-Policy": _POLICY})

    async def static(self, request: web.Request) -> web.Response:
        name = request.match_info["name"]
        if name not in self.statics:
            raise web.HTTPNotFound
        return _file(self.statics[name](), Path(name).suffix)

    async def files(self, _: web.Request) -> web.Response:
        return web.json_response({"files": await asyncio.to_thread(self.workspace.design_files)})

    async def open(self, request: web.Request) -> web.Response:
        text, stamp = self.workspace.read((await _asked(request)).source)
        return web.json_response({"text": text, "stamp": stamp})

    async def edit(self, request: web.Request) -> web.Response:
        return web.json_response(await asyncio.to_thread(_edited, await _asked(request)))

    async def check(self, request: web.Request) -> web.Response:
        return web.json_response(await self.sizing.ask(await self._draft(request)))

    async def model(self, request: web.Request) -> web.Response:
        answer = await self.modelling.ask(await self._draft(request))
        return _file(answer["scene"], "") if "scene" in answer else web.json_response(answer)

    async def save(self, request: web.Request) -> web.Response:
        asked = await _asked(request)
        source, stamp = self.workspace.save(asked.source, asked.text, asked.stamp, asked.name)
        return web.json_response({"source": asdict(source), "stamp": stamp})

    async def start_build(self, request: web.Request) -> web.Response:
        draft = await self._draft(request)
        if any(build.state.get("running") for build in self.builds):
            raise GeargenError("Another build is running. Wait for it, or cancel it.")
        self.builds.append(Build(draft))
        return await self.build_state(request)

    async def build_state(self, _: web.Request) -> web.Response:
        """Of the newest build, with its number and with the design that it is of."""
        if not self.builds:
            return web.json_response({})
        build = self.builds[-1]
        about = {"number": len(self.builds), "text": build.draft.text, "source": asdict(build.draft.source)}
        return web.json_response(build.state | about)

    async def cancel(self, request: web.Request) -> web.Response:
        for build in self.builds[-1:]:
            await build.cancel()
        return await self.build_state(request)

    async def built_file(self, request: web.Request) -> web.Response:
        """Only what a build here wrote, and only while the file is still the one that it wrote."""
        number = int(request.match_info["number"])
        name = request.match_info["path"]
        state = self.builds[number - 1].state if 0 < number <= len(self.builds) else {}
        if name not in state.get("files", ()):
            raise web.HTTPNotFound
        data = b""
        with suppress(GeargenError, OSError):
            path = self.workspace.inside(Path(state["folder"], name))
            data = await asyncio.to_thread(path.read_bytes)
        if stamp_of(data) != state["files"][name]:
            raise web.HTTPGone(text=f"{name} has been replaced or removed since that build. Build again.")
        how = "inline" if path.suffix in _TYPES else "attachment"
        return _file(data, path.suffix, **{"Content-Disposition": f"{how}; filename*=UTF-8''{quote(path.name)}"})

    async def close(self, _: web.Application) -> None:
        await self.sizing.close()
        await self.modelling.close()
        for build in self.builds[-1:]:
            await build.cancel()


def _gallery_order(name: str) -> tuple[int, bool]:
    """That of the kinds, from the gear to the machines."""
    kind = parse_toml(template_text(name))["kind"]
    return list(KINDS).index(kind), name != kind


def _application(workspace: Workspace, port: int, token: str) -> web.Application:
    designer = _Designer(workspace)
    application = web.Application(middlewares=[guard(port, token), _refusals], client_max_size=LARGEST_REQUEST)
    posted = {
        "open": designer.open,
        "edit": designer.edit,
        "check": designer.check,
        "model": designer.model,
        "save": designer.save,
        "build": designer.start_build,
        "cancel": designer.cancel,
    }
    fetched = {
        "": designer.page,
        "static/{name}": designer.static,
        "files": designer.files,
        "build": designer.build_state,
        "builds/{number:[0-9]{1,9}}/{path:.+}": designer.built_file,
    }
    application.add_routes(web.post(f"/{token}/{path}", handler) for path, handler in posted.items())
    application.add_routes(web.get(f"/{token}/{path}", handler) for path, handler in fetched.items())
    application.on_shutdown.append(designer.close)
    return application


def serve(workspace: Workspace, source: Source | None, port: int, announce: Callable[[str], None]) -> None:
    """Until the process is interrupted. `announce` is told the page's whole address. With `port` 0, a free one is taken."""
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        raise GeargenError(f"Cannot listen on port {port}: {error.strerror}. Pick another with --port.") from None
    port = listener.getsockname()[1]
    token = secrets.token_hex(16)
    opened = "#" + urlencode({name: value for name, value in asdict(source).items() if value}) if source else ""

    async def application() -> web.Application:
        return _application(workspace, port, token)

    with listener, suppress(KeyboardInterrupt):
        web.run_app(
            application(),
            sock=listener,
            print=lambda _: announce(f"http://{HOST}:{port}/{token}/{opened}"),
            access_log=None,
            shutdown_timeout=2,
        )
