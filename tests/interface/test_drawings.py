"""A DXF drawing gives the wall that a drafter sees in it, or else a message that names the cause."""

import json
import logging
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pytest
from builders import MODELS, shipped
from drafting import DOOR, NOTCHED, WALL, WINDOW, Pen, corners, model_file, read
from ezdxf.addons import r12writer
from ezdxf.math import Vec2
from ezdxf.render import forms
from ezdxf.xclip import XClip
from pytest import approx

import scam

PLAIN = corners(WALL), [DOOR, WINDOW]
BORDER, LINTEL, OLD = (-2000, -2000, 11000, 7500), (3400, 2100, 1600, 200), (5100, 900, 600, 1200)
GROUND = [(-800, 0), (6800, 0)]
# Three sides each, with no base.
SIDES, JAMBS = [(0, 0), (0, 3000), (6000, 3000), (6000, 0)], NOTCHED[1:5]
GRID = [[(x, -700), (x, 3900)] for x in (0, 3000, 6000)] + [[(-900, y), (6900, y)] for y in (0, 2100, 2900)]
COURSES = [[(a, y), (b, y)] for y in range(1000, 2100, 200) for a, b in [(0, 1200), (2200, 3600), (4800, 6000)]]
TWO_FLOORS = [{"level": 2900, "weight": 1}, {"level": 5900, "weight": 1}]


def cases(**named):
    return [pytest.param(value, id=name) for name, value in named.items()]


def added(pen, kind, *arguments, **keys):
    getattr(pen.space, f"add_{kind}")(*arguments, **keys)
    return pen


def meshed(pen):
    forms.cube().render_mesh(pen.space)
    return pen


def scaled(factor, **keys):
    return Pen(move=lambda x, y: (x * factor, y * factor), **keys)


def warned(tmp_path, pen, words, **keys):
    """The wall, from a drawing that gives one warning."""
    *wall, (warning,) = read(tmp_path, pen, **keys)
    assert words in warning
    return tuple(wall)


def refusal(tmp_path, pen=None, **keys):
    with pytest.raises(scam.ModelError) as caught:
        read(tmp_path, pen, **keys)
    return str(caught.value)


def test_drawing_in_millimetres_gives_the_frame_of_the_wall_typed_in_inches(tmp_path):
    data = shipped("perforated_wall")
    wall = data["wall"]
    pen = Pen(move=lambda x, y: (25.4 * x + 1234.5, 25.4 * y + 1234.5))
    pen.loops((0, 0, 240, 208), *(tuple(opening.values()) for opening in wall.pop("openings")))
    pen.drawing.saveas(tmp_path / "wall.dxf")
    del wall["length"], wall["height"]
    (tmp_path / "wall.yaml").write_text(json.dumps(data | {"wall": wall | {"dxf": "wall.dxf"}}))
    assert scam.frame_of(scam.load(tmp_path / "wall.yaml")) == scam.frame_of(scam.load(MODELS / "perforated_wall.yaml"))


STYLES = cases(
    polylines=lambda: Pen().plain(),
    lines=lambda: Pen().lines(WALL, WINDOW).lines(JAMBS, close=False),
    notched_lines=lambda: Pen().lines(NOTCHED, WINDOW),
    notched_polyline=lambda: Pen().loops(NOTCHED, WINDOW),
    hatch=lambda: Pen().hatch(NOTCHED, WINDOW),
)


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize(
    "more",
    cases(
        nothing=lambda pen: pen,
        copies=lambda pen: pen.loops(WINDOW, WINDOW).lines(DOOR),
        ground=lambda pen: pen.lines(GROUND),
        grid=lambda pen: pen.lines(*GRID),
        floor_and_joint=lambda pen: pen.lines([(0, 2900), (6000, 2900)], [(3600, 0), (3600, 3000)]),
        courses=lambda pen: pen.lines(*COURSES),
        bond_beam=lambda pen: pen.loops((0, 2700, 6000, 200)),
        border=lambda pen: pen.loops(BORDER),
        border_and_title=lambda pen: pen.lines(BORDER, (-2200, -2200, 11400, 7900), (6000, -2000, 3000, 1000)),
        frames=lambda pen: pen.loops((3650, 950, 525, 1100), (4225, 950, 525, 1100)).lines((1250, 0, 900, 2050)),
        mullion_and_cross=lambda pen: pen.lines([(4200, 900), (4200, 2100)], [(1200, 0), (2200, 2100)]),
        swing=lambda pen: added(pen, "arc", (1200, 0), 1000, 90, 180),
        glass=lambda pen: pen.hatch(WINDOW),
        lintel_layer=lambda pen: pen.loops(LINTEL, layer="S-LINTEL"),
        section_and_plan=lambda pen: pen.loops((7000, 0, 190, 3000), (0, -1500, 6000, 190)),
        invisible=lambda pen: pen.loops(OLD, invisible=1),
        dimension=lambda pen: pen.space.add_linear_dim((0, -500), (0, 0), (6000, 0)).render() and pen,
        mark=lambda pen: added(pen, "text", "W1", height=250, dxfattribs={"insert": (4000, 1400)}),
        paper_space=lambda pen: Pen(pen.drawing.paperspace()).loops(OLD) and pen,
    ),
)
def test_what_surrounds_the_wall_changes_nothing(tmp_path, style, more):
    assert read(tmp_path, more(style())) == (*PLAIN, [])


def nested_and_mirrored():
    pen = Pen().loops(WALL, DOOR)
    pen.block("pane").lines((0, 0, 1, 2))
    pen.block("pair").insert("pane", rotation=90, xscale=2)
    return pen.insert("pair", (3600, 900), xscale=-600, yscale=600)


def window_block(**attributes):
    pen = Pen().loops(WALL, DOOR, layer="WALL")
    pen.block("W1").lines((0, 0, 1200, 1200), (50, 50, 1100, 1100), (-50, -60, 1300, 60))
    return pen.insert("W1", (3600, 900), **attributes)


@pytest.mark.parametrize(
    "draw",
    cases(
        gaps=lambda: Pen().lines(WALL, DOOR, WINDOW, past=-20),
        overshoots=lambda: Pen().lines(WALL, DOOR, WINDOW, past=45),
        hairline=lambda: Pen().loops([*corners(WALL), (0, 0.01)], close=False).loops(DOOR, WINDOW),
        open_polylines=lambda: Pen().loops(NOTCHED[:6], NOTCHED[5:] + NOTCHED[:1], close=False).loops(WINDOW),
        off_level=lambda: Pen().loops([(0, 0), (6000, 0.3), (6000, 3000), (0, 3000.4)], DOOR, WINDOW),
        extra_corners=lambda: Pen().loops([(0, 3000), (6000, 3000), (6000, 0), (2500, 0), (0, 0)], DOOR, WINDOW),
        door_a_hair_high=lambda: Pen().loops(WALL, (1200, 1, 1000, 2099), WINDOW),
        ground_as_base=lambda: Pen().lines(SIDES, JAMBS, close=False).lines(WINDOW).lines(GROUND, layer="GROUND"),
        door_in_its_notch=lambda: Pen().loops(NOTCHED, DOOR, WINDOW),
        holes_in_a_hatch=lambda: Pen().loops(WALL).hatch(WALL, DOOR, WINDOW),
        own_layers=lambda: Pen().loops(WALL, layer="A-WALL").lines(DOOR, layer="A-DOOR").loops(WINDOW, layer="Fenster"),
        misnamed_wall=lambda: Pen().loops(WALL, layer="BORDER").loops(DOOR, WINDOW, layer="Level 1"),
        nested_block=nested_and_mirrored,
        block_with_sill=lambda: window_block(layer="A-GLAZ"),
        survey=lambda: Pen(units=6, move=lambda x, y: (530000 + x / 1000, 180000 + y / 1000)).plain(),
        stray_far_away=lambda: Pen().plain().lines([(1e12, 1e12), (1e12 + 5, 1e12)]),
        xz=lambda: Pen(move=lambda x, y: (x, 0, y)).plain(),
        yz=lambda: Pen(move=lambda x, y: (7, x, y)).plain(),
        on_site=lambda: Pen(move=lambda x, y: (0.8 * x + 4e8, 0.6 * x + 2e8, y)).lines(NOTCHED, WINDOW),
        front_view=lambda: Pen().loops(WALL, DOOR, WINDOW, extrusion=(0, -1, 0), elevation=50),
        from_behind=lambda: (
            Pen().loops(WALL, DOOR).loops((-4800, 900, 1200, 1200), extrusion=(0, 0, -1), elevation=9e3)
        ),
        r12=lambda: Pen(dxfversion="R12", units=0).plain(),
    ),
)
def test_other_ways_to_draw_the_same_wall(tmp_path, draw):
    assert read(tmp_path, draw()) == (*PLAIN, [])


def test_hatch_of_edges_with_an_island_for_a_text(tmp_path):
    pen = Pen()
    hatch = pen.space.add_hatch()
    for shape, flags in [(NOTCHED, 1), (WINDOW, 16), (OLD, 8)]:
        path, points = hatch.paths.add_edge_path(flags), corners(shape)
        for start, end in pairwise(points + points[:1]):
            path.add_line(start, end)
    assert read(tmp_path, pen) == (*PLAIN, [])


def test_block_with_a_mark_and_a_mask_and_then_clipped(tmp_path):
    pen = window_block(layer="A-GLAZ")
    insert = pen.space[-1]
    insert.add_attrib("MARK", "W1", (4000, 1400))
    pen.space.add_wipeout(corners(WINDOW))
    pen.space.add_mtext("North")
    assert read(tmp_path, pen) == (*PLAIN, [])
    XClip(insert).set_block_clipping_path([(0, 0), (600, 600)])
    assert warned(tmp_path, pen, "clipping of the block 'W1'") == PLAIN


def test_object_of_another_program_is_named(tmp_path):
    path = tmp_path / "wall.dxf"
    added(Pen().plain(), "point", (0, 0), {"layer": "A-GLAZ"}).drawing.saveas(path)
    path.write_text(path.read_text().replace("\nPOINT\n", "\nAEC_WINDOW\n"))
    assert warned(tmp_path, None, "type AEC_WINDOW, on layer 'A-GLAZ'") == PLAIN


def test_array_of_blocks(tmp_path):
    pen = Pen().loops(WALL)
    pen.block("W").loops((0, 0, 600, 900))
    pen.insert("W", (600, 900), column_count=3, column_spacing=1800)
    assert read(tmp_path, pen)[1:] == ([(x, 900, 600, 900) for x in (600, 2400, 4200)], [])


@pytest.mark.parametrize("how", ["loops", "lines", "hatch"])
def test_storeys_drawn_one_on_another(tmp_path, how):
    pen, upper = Pen(), [(1200, 3000, 1000, 2100), (3600, 3900, 1200, 1200)]
    getattr(pen, how)(NOTCHED, WINDOW)
    getattr(pen, how)([(x, y + 3000) for x, y in NOTCHED], upper[1])
    assert read(tmp_path, pen, floors=TWO_FLOORS) == (corners((0, 0, 6000, 6000)), [DOOR, WINDOW, *upper], [])


@pytest.mark.parametrize(
    "openings",
    cases(
        nearly_in_line=[DOOR, (3600, 902, 1200, 1200)],
        side_by_side=[DOOR, (2200, 900, 1000, 1200)],
        fanlight=[DOOR, (1200, 2100, 1000, 400)],
        at_the_end=[(4800, 900, 1200, 1200)],
        slot_and_vent=[(500, 900, 250, 1200), (3000, 2400, 200, 200)],
        shop_front=[(400, 300, 5200, 2400)],
    ),
)
def test_closed_rectangles_are_read_as_they_are(tmp_path, openings):
    assert read(tmp_path, Pen().loops(WALL, *openings)) == (corners(WALL), openings, [])


@pytest.mark.parametrize(
    "outline",
    cases(
        roof=[(0, 0), (6000, 0), (6000, 3600), (4000, 3600), (4000, 3000), (2000, 3000), (2000, 3600), (0, 3600)],
        base=[(0, 0), (4000, 0), (4000, 600), (6000, 600), (6000, 3000), (0, 3000)],
        low_and_long=[(x, 300 if y == 2100 else y) for x, y in NOTCHED],
    ),
)
def test_step_is_no_door(tmp_path, outline):
    assert read(tmp_path, Pen().loops(outline)) == (outline, [], [])


def test_gable_is_read_as_masonry(tmp_path):
    outline = [(0, 0), (6000, 0), (6000, 3000), (3000, 4000), (0, 3000)]
    assert warned(tmp_path, Pen().loops(outline), "sloping top") == (outline, [])


def test_roof_a_hair_too_low_reaches_its_floor(tmp_path):
    assert read(tmp_path, Pen().loops((0, 0, 6000, 2899.6)))[0] == corners((0, 0, 6000, 2900))


def test_solid_wall_in_a_border_is_no_opening(tmp_path):
    assert read(tmp_path, Pen().loops(WALL).loops(BORDER, layer="TITLE")) == (corners(WALL), [], [])
    assert warned(tmp_path, Pen().loops(WALL, BORDER), "sheet border") == (corners(WALL), [])


@pytest.mark.parametrize("how", ["loops", "lines"])
@pytest.mark.parametrize(
    ("shape", "layer", "words"),
    [
        (LINTEL, "0", "1600 by 200 at (3400, 2100) on layer '0' is taken for a lintel"),
        ((3550, 830, 1300, 70), "0", "a lintel or a sill"),
        (OLD, "NOTES", "layer 'NOTES'"),
        ([(200, 200), (1000, 200), (600, 1000)], "0", "not a rectangle"),
        ((-300, -400, 6600, 400), "0", "6600 by 400"),
        ([(-300, 3000), (6300, 3000), (3000, 4500)], "0", "6600 by 1500"),
        ((7000, 0, 1000, 1000), "0", "outside the wall"),
    ],
)
def test_doubtful_shape_is_left_out_with_a_warning(tmp_path, how, shape, layer, words):
    pen = getattr(getattr(Pen(), how)(WALL, DOOR, WINDOW), how)(shape, layer=layer)
    assert warned(tmp_path, pen, words) == PLAIN


@pytest.mark.parametrize("hide", ["freeze", "off"])
def test_hidden_layer_is_read_only_if_it_is_listed(tmp_path, hide):
    pen = Pen().plain().loops(OLD, layer="OLD")
    getattr(pen.drawing.layers.add("OLD"), hide)()
    assert warned(tmp_path, pen, "layer 'OLD'") == PLAIN
    assert read(tmp_path, pen, dxf_layer=[0, "old"])[1:] == ([DOOR, WINDOW, OLD], [])


def test_block_takes_the_layer_of_its_reference(tmp_path):
    pen = window_block(layer="A-GLAZ")
    assert read(tmp_path, pen, dxf_layer=["wall", "a-glaz"]) == (*PLAIN, [])
    assert warned(tmp_path, pen, "layer 'A-GLAZ'", dxf_layer="WALL")[1] == [DOOR]
    assert "Did you mean 'A-GLAZ'?" in refusal(tmp_path, pen, dxf_layer=["WALL", "A-GLAS"])
    pen.drawing.layers.add("A-GLAZ").freeze()
    assert warned(tmp_path, pen, "frozen")[1] == [DOOR]


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda pen: pen.loops(WINDOW, close=False), "lines that close no opening"),
        (lambda pen: pen.lines((3600, 0, 1200, 3000), layer="A-GLAZ"), "layer 'A-GLAZ'"),
        (lambda pen: pen.hatch(WINDOW), "hatching"),
        (lambda pen: pen.lines(WINDOW, linetype="DASHED"), "dashed"),
        (lambda pen: meshed(pen), "type MESH, on layer '0'"),
        (lambda pen: pen.drawing.add_xref_def("w.dwg", "W") or pen.insert("W"), "'W' that is in another file"),
        (lambda pen: pen.lines([(0, 0), (np.nan, 0)]), "a faulty LINE"),
    ],
)
def test_what_may_be_a_window_is_never_lost_in_silence(tmp_path, draw, words):
    assert warned(tmp_path, draw(Pen().loops(WALL, DOOR)), words)[1] == [DOOR]


def test_arch_or_circle_is_read_as_the_rectangle_around_it(tmp_path):
    arch = [(3600, 900, 0), (4800, 900, 0), (4800, 1500, 1), (3600, 1500, 0)]
    arched = added(Pen().loops(WALL, DOOR), "lwpolyline", arch, format="xyb", close=True)
    assert warned(tmp_path, arched, "arched or round") == PLAIN
    assert warned(tmp_path, added(Pen().loops(WALL, DOOR), "circle", (4200, 1500), 600), "arched or round") == PLAIN
    assert warned(tmp_path, added(Pen().plain(), "circle", (500, 2000), 100), "200 by 200") == PLAIN


def test_door_and_window_in_one_outline(tmp_path):
    both = [(1200, 0), (2200, 0), (2200, 900), (3200, 900), (3200, 2100), (1200, 2100)]
    assert warned(tmp_path, Pen().loops(WALL, both), "made of several")[1] == [DOOR, (2200, 900, 1000, 1200)]


def test_wall_built_from_piers_and_spandrels(tmp_path):
    piers = [(0, 0, 1200, 3000), (2200, 0, 1400, 3000), (4800, 0, 1200, 3000)]
    pen = Pen().loops(*piers, (1200, 2100, 1000, 900), (3600, 0, 1200, 900), (3600, 2100, 1200, 900))
    assert warned(tmp_path, pen, "joined from 6 shapes") == PLAIN


def test_drawing_that_lies_askew(tmp_path):
    assert (
        warned(tmp_path, Pen(move=lambda x, y: Vec2(x, y).rotate_deg(12).vec3.xyz[:2]).plain(), "12 degrees") == PLAIN
    )


@pytest.mark.parametrize(
    ("factor", "code", "name"), [(1, 1, "mm"), (1, 6, "mm"), (0.001, 4, "m"), (0.1, 1, "cm"), (1 / 25.4, 0, "inches")]
)
def test_units_that_do_not_suit_the_floors(tmp_path, factor, code, name):
    pen = scaled(factor, units=code).plain()
    assert warned(tmp_path, pen, f"dxf_units: {name}`") == PLAIN
    assert read(tmp_path, pen, dxf_units=name) == (*PLAIN, [])


def test_drawing_to_a_scale(tmp_path):
    pen = scaled(1 / 50).plain()
    assert "units or scale in `dxf_units`" in refusal(tmp_path, pen)
    assert read(tmp_path, pen, dxf_units="50 mm") == (*PLAIN, [])
    assert "does not suit the floors" in refusal(tmp_path, scaled(7).loops(WALL))


@pytest.mark.parametrize(("key", "value"), [("dxf_units", 4), ("dxf_units", "kN"), ("dxf_layer", []), ("length", 6)])
def test_bad_key(tmp_path, key, value):
    assert f"wall.{key}: " in refusal(tmp_path, Pen().plain(), **{key: value})


def test_file_with_no_header_is_in_the_models_units(tmp_path):
    with r12writer(tmp_path / "wall.dxf") as writer:
        writer.add_polyline_2d(corners((0, 0, 192, 124)), closed=True)
    assert read(tmp_path, units="kip-in") == (corners((0, 0, 192, 124)), [], [])


def test_binary_and_damaged_files(tmp_path):
    path, drawing = tmp_path / "wall.dxf", Pen().plain().drawing
    drawing.saveas(path, fmt="bin")
    assert read(tmp_path) == (*PLAIN, [])
    drawing.saveas(path)
    text = path.read_text()
    path.write_text(text.replace("ENDSEC", "ENDSEC\n  0\nENDSEC", 1).replace("  0\nEOF\n", ""))
    assert warned(tmp_path, None, "damaged") == PLAIN
    path.write_text(text[: text.rindex("  0\nLWPOLYLINE")])
    assert "cut short" in refusal(tmp_path)
    for content, words in [(b"AC1032\0\0", "is a DWG file"), (b"a,b\n1,2\n", "cannot be read as DXF")]:
        path.write_bytes(content)
        assert words in refusal(tmp_path)


def holding_itself():
    pen = Pen().plain()
    pen.block("A").insert("B")
    pen.block("B").insert("A")
    return pen.insert("A")


def endless_array():
    pen = Pen().plain()
    pen.block("A")
    return pen.insert("A", row_count=30000, column_count=30000, row_spacing=1, column_spacing=1)


@pytest.mark.parametrize(
    ("draw", "words"),
    [
        (lambda: Pen().plain().loops((8000, 0, 4000, 3000), layer="EAST"), "4000 by 3000 at (8000, 0) on layer 'EAST'"),
        (lambda: Pen().plain().loops((4000, 1000, 1200, 1200), layer="OLD"), "overlap, on layers '0', 'OLD'"),
        (lambda: Pen().loops([(0, 0), (5000, 0), (6000, 400), (6000, 3000), (0, 3000)]), "sloping or curved edge"),
        (lambda: Pen().loops([(0, 0), (6000, 0), (6000, 3040), (0, 3000)]), "sloping or curved edge"),
        (lambda: Pen().loops([*corners(WALL), (0, 200)], close=False).loops(WINDOW, BORDER), "no closed outline"),
        (lambda: Pen().lines(GROUND), "no closed outline"),
        (lambda: Pen().lines([(0, 0, 0), (0, 0, 3000)]), "no closed outline"),
        (lambda: Pen(), "model space"),
        (lambda: meshed(Pen()), "type MESH"),
        (lambda: Pen(units=3).plain(), "unusual units"),
        (lambda: Pen(move=lambda x, y, z=0: (x, z, y)).plain().lines([(0, 0, 0), (0, 0, 4000)]), "three dimensions"),
        (holding_itself, "'A' that holds itself"),
        (endless_array, "limit of 50,000 objects"),
        (lambda: Pen().plain().lines(*[(i, i, 5000, 2000) for i in range(0, 2000, 7)]), "meet more than"),
    ],
)
def test_refusal_names_the_cause(tmp_path, draw, words):
    assert words in refusal(tmp_path, draw())


def test_note_says_what_was_read(tmp_path, caplog):
    path = model_file(tmp_path, Pen().plain().loops(BORDER, layer="TITLE"), units="kN-m")
    with caplog.at_level(logging.INFO, "scam"):
        assert scam.load(path).wall.size == approx((6, 3))
    (note,) = [record.getMessage() for record in caplog.records if record.name == "scam"]
    assert "a wall 6 by 3 m with 2 openings, drawn in mm (from its header). Left out: layer 'TITLE'" in note
    done = subprocess.run(
        [sys.executable, "-m", "scam", "convert", path, "-o", tmp_path / "f.yaml"], capture_output=True
    )
    assert done.stderr.decode().splitlines().count(f"note: {note}") == 1


def test_extra_is_needed_only_for_a_drawing(tmp_path):
    code = "import sys; sys.modules.update(shapely=None, ezdxf=None); from scam.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "check", model_file(tmp_path)], capture_output=True, text=True)
    assert (done.returncode, "install scam's `dxf` extra" in done.stderr) == (2, True)


@pytest.mark.parametrize("ending", [b"  \n", b"\t\r\n"])
def test_lines_may_end_in_blanks(tmp_path, ending):
    model_file(tmp_path, Pen().plain())
    path = tmp_path / "wall.dxf"
    path.write_bytes(ending.join(path.read_bytes().splitlines()))
    assert read(tmp_path)[:2] == PLAIN
    path.write_bytes(ending)
    with pytest.raises(scam.ModelError, match="is empty"):
        read(tmp_path)
