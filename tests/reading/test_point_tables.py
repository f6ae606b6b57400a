"""A cavity's points, after a spreadsheet has had them."""

import pytest

from geargen import DesignError
from geargen.reading.points import read_point_table

POINTS = [[1.5, 0, -1, 0], [0, 2.5, 0, -1], [-3.5, 0, 1, 0]]


@pytest.mark.parametrize(
    "text",
    [
        "x_mm,y_mm,nx,ny\n1.5,0,-1,0\n0,2.5,0,-1\n-3.5,0,1,0\n",
        "Die 7;;;\n1,5;0;-1;0\n\n0;2,5;0;-1\n-3,5;0;1;0\n",
        "No,NY,nx,y_mm,x_mm\n1,0,-1,0,1.5\n2,-1,0,2.5,0\n3,0,1,0,-3.5\n",
    ],
)
def test_titles_and_other_columns_change_nothing(text):
    assert read_point_table(text.encode()) == POINTS


@pytest.mark.parametrize("cell", ["NaN", "#REF!", ""])
def test_a_damaged_first_point_is_not_taken_for_a_title(cell):
    with pytest.raises(DesignError, match="line 2"):
        read_point_table(f"x_mm,y_mm,nx,ny\n{cell},0,-1,0\n0,2.5,0,-1\n-3.5,0,1,0\n1,1,0,1\n".encode())
