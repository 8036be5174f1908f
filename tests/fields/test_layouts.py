import io

import numpy as np
import pytest
import xlsxwriter

from sunconic.errors import InputError
from sunconic.fields import generate_layout, read_curve, read_layout


def positions(data):
    layout = read_layout(data, "field.csv")
    return np.column_stack([layout.x_m, layout.y_m]).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n-10.5,200.25\n30,400\n",
        "Field A\n\nID;X [m];Y [m]\r\n1;-10,5;200,25\r\n2;30;400\r\n",
        "y\tx\n200,25\t-10,5\n400\t30\n",
        "x (cm),y (cm)\n-1050,20025\n3000,40000\n",
        "Heliostat ID,Pos-x,Pos-y,Pos-z,Aim-x,Aim-y\n7,-10.5,200.25,0,0,0\n3,30,400,0,0,0\n",
        "Enabled,Loc. X,Loc. Y\n1,-10.5,200.25\n0,5,5\n1,30,400\n",
        "id,x_location,y_location,z_location\n9,-10.5,200.25,0\n4,30,400,0\n",
        "-10.5,200.25\n30,400\n",
        "-10.5 200.25 1\n30 400 2\n",
        "1,-10.5,200.25\n2,30,400\n",
        "0,-10.5,200.25,0\n0,30,400,0\n",
        "0,1,1,-10.5,200.25,0,NULL,NULL\n0,0,1,5,5,0,NULL,NULL\n0,1,1,30,400,0,NULL,NULL\n",
        "x_h (m),y_h (m),z_h (m)\n-10.5,200.25,0\n30,400,0\n",
        "x_mm,y_mm\n-10500,200250\n30000,400000\n",
        "x坐标 (m),y坐标 (m)\n-10.5,200.25\n30,400\n",
        "HeliostatPosX / m;HeliostatPosY / m\n-10,5;200,25\n30;400\n",
        "x (north),y (west)\n200.25,10.5\n400,-30\n",
        "x,y\n-10.5,200.25\n30,400\nMax,30\n",
        "H 1,-10.5,200.25\nH 2,30,400\n",
        "# a field\nA1 -10.5 200.25 0 250\nA2 30 400 0 250\n",
        "Name,Position [m],Focus [m]\nA1,-10.5 200.25 4.,25\nA2, 30 400 100,25\n",
        "Name,Aim [m],Position [cm]\nA1,0 0 9,-1050 20025 0\nA2,0 0 9,3000 40000 0\n",
        'Position\n"(-10.5, 200.25, 0)"\n"(30, 400, 0)"\n',
        "1,-10.5 200.25 4.,25\n2,30 400 100,25\n",
    ],
)
def test_every_form_of_a_layout_gives_the_same_heliostats(text):
    assert positions(text.encode()) == [[-10.5, 200.25], [30, 400]]


@pytest.mark.parametrize(
    ("text", "warnings"),
    [
        (
            "Template,Loc. X,Loc. Y,Loc. Z,X focus,Cant vect.,Cant vect.,Aim pt. X,Aim pt. Y\n"
            ",[m],[m],[m],[m],<i>,<j>,[m],[m]\n0,5,90,0,NULL,NULL,NULL,1,2\n",
            (),
        ),
        ("Name,Position [m],Focus [m],Slope [mrad],Variant\nA1,5 90 0,25,1.3,RB\n", ()),
        (
            "id,x,y,Area,Tower\n1,5,90,120,2\n",
            ('These columns were left out: "Area" and "Tower".',),
        ),
        ("x (cm),y\n500,9000\n", ("The layout's y states no unit, and was taken in cm too.",)),
    ],
)
def test_a_layout_warns_only_of_what_it_does_not_understand(text, warnings):
    layout = read_layout(text.encode(), "field.csv")
    assert (*layout.x_m, *layout.y_m, layout.warnings) == (5, 90, warnings)


def test_a_workbook_is_read_like_a_table():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        for index, row in enumerate([["x", "y"], [-10.5, 200.25]]):
            sheet.write_row(index, 0, row)
    assert positions(file.getvalue()) == [[-10.5, 200.25]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("x,y\n", "empty"),
        ("a,b\n1,2\n", "no column is headed x"),
        ("x,y\n1,2\n3,north\n5,6\n", "line 3"),
        ("1,2\n3,north\n5,6\n", "line 2"),
        ("x (north),y\n1,2\n", "cannot be"),
        ("x (deg),y (deg)\n1,2\n", "is in 'deg'"),
        ("Name,Position\nA,1 2 0\nB,30 40\nC,5 6 0\n", "line 3"),
        ("x,y\n556000,4105000\n", "map coordinates"),
        ("x,y\n-6.25,37.44\n-6.251,37.441\n", "not in degrees"),
        ("x,y\n" + "1,2\n" * 200_001, "200,000"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_layout_is_named_with_its_fault(text, message):
    with pytest.raises(InputError, match=f"field.csv.*{message}"):
        positions(text.encode())


def test_generated_fields_lie_where_their_names_say():
    north, surround = generate_layout("north", 100), generate_layout("surround", 100, 900)
    assert (north.y_m >= np.abs(north.x_m)).all()
    assert np.mean(surround.y_m > 0) == pytest.approx(0.5, abs=0.01)
    assert np.hypot(surround.x_m, surround.y_m).max() == pytest.approx(900)


def test_a_curve_in_percent_has_its_uncertainty_in_percent_too():
    table = read_curve(b"Incidence (mrad);Reflectance;uncertainty\n0;94,5;0,3\n1000;90;0,4\n", "c")
    assert table.incidence_deg == pytest.approx([0, 57.29578])
    assert table.reflectance == pytest.approx([0.945, 0.9])
    assert table.standard_uncertainty == pytest.approx([0.003, 0.004])


@pytest.mark.parametrize(
    "text",
    [
        "angle,reflectance,uncertainty (k=2)\n10,94,0.7",
        "angle,reflectance,U,k\n10,0.94,0.007,2",
        "angle,reflectance (%),uncertainty (fraction)\n10,94,0.0035",
        "angle,reflectance,uncertainty (%-p)\n10,0.94,0.35",
    ],
)
def test_a_curves_uncertainty_becomes_a_standard_one_in_fractions(text):
    assert read_curve(text.encode(), "c").standard_uncertainty == pytest.approx([0.0035])


@pytest.mark.parametrize(
    ("rows", "doubt"),
    [
        ("10,94,0.3\n30,0.93,0.3\n60,91,0.3", "Line 3 has 0.93 among values near 91"),
        ("10,1.04,0.003\n30,1.03,0.003", "relative to a reference"),
        ("10,0.94,0.35\n30,0.93,0.35", "uncertainty of 35 %-p"),
    ],
)
def test_a_curve_whose_units_look_mixed_is_questioned(rows, doubt):
    (warning,) = read_curve(f"angle,reflectance,uncertainty\n{rows}".encode(), "c").warnings
    assert doubt in warning


def test_feet_and_radians_are_converted():
    assert positions(b"x (ft),y (ft)\n100,1000\n") == [pytest.approx([30.48, 304.8])]
    table = read_curve(b"angle (rad),reflectance,acceptance (rad)\n1,0.9,0.015\n", "c")
    assert (*table.incidence_deg, *table.acceptance_mrad) == pytest.approx((57.29578, 15))
