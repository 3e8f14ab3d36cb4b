"""Reading and writing the 1991 input deck."""

from contextlib import suppress

import numpy as np
import pytest
from builders import MODELS, shipped
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import scam
from scam.formats.deck.reader import parse_deck
from scam.formats.deck.writer import as_deck
from scam.formats.model_files.saving import as_yaml
from scam.results.listing import listing

DECK = (MODELS / "cantilever.dat").read_text()


def read(text):
    return scam.Model.from_dict(parse_deck(text).data)


def changed(old, new):
    assert old in DECK
    return DECK.replace(old, new, 1)


@pytest.mark.parametrize(
    "text",
    [
        changed("0. 100.", "0.D0,\n\n  1.D+2   the top"),
        changed("1 1.E15 1.E15 1.E15", "1 3*1.E20 /"),
        changed("5.E-5", "5.-5"),
        changed("0.01, 0, 2", "0.01, 1, 2"),
        DECK.replace("\n", "\r\n").replace(" ", "\t").replace("CANTILEVER\tPIER,\tONE\t", "CANTILEVER PIER, ONE "),
    ],
)
def test_free_format(text):
    assert read(text) == read(DECK)


def test_nprel_of_one_with_its_line():
    text = changed("0.01, 0, 2", "0.01, 1, 2").replace("5. 2.0\n", "5. 2.0\n6 -20.\n")
    assert read(text).loads.lateral["2"] == scam.NodeLoad(fx=1, moment=-20)


def test_curve_need_not_list_its_origin():
    text = changed("\n3\n", "\n2\n").replace("0. 0. 20.\n", "").replace("0. 0. 10.\n", "")
    assert scam.pushover(read(text)).base_shear == approx(scam.pushover(read(DECK)).base_shear)


def test_deck_with_no_end_runs_to_collapse_or_to_the_given_one(tmp_path):
    path = tmp_path / "wall.dat"
    path.write_text(changed("0.01, 0, 2", "0.01, 0, 1").replace("1. 0.5\n5. 2.0\n", ""))
    with pytest.warns(scam.ModelWarning, match="sets no end"):
        result = scam.pushover(scam.load(path))
    assert (result.status, result.peak_base_shear) == ("collapsed", approx(40, rel=1e-4))
    model = scam.load(path, to=-1, units="N-mm")
    assert (model.pushover.to, model.units) == (-1, "N-mm")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (DECK[: DECK.index("PIER, AXIAL")], "line 21: the deck ends here, but the title of axial section 1"),
        (DECK + "2 0. -5. 0.\n", "line 30: expected the end of the deck"),
        (changed("0. 100.", "0. 100. 0."), r"line 7: too many values: node 2 takes 2 \(X, Y\)"),
        (changed("0. 100.", "0."), "line 8: too many values: node 2 .* starts on line 7"),
        (changed("0. 100.", "0. 1OO."), "line 7: expected Y of node 2, but found '1OO.'"),
        (changed("0. 100.", "0.,,100."), "line 7: expected Y of node 2, but found an empty value"),
        (changed("1 2 288.", "1 3 288."), "line 9: N2 of element 1 must be a whole number from 1 to 2"),
        (changed("0. 0. 1 1 1", "0. 0. 2 1 1"), "line 9: NSCOD of element 1 is 2, but the deck has 1"),
        (changed("0. 0. 1 1 1", "60. 40. 1 1 1"), "line 9: members.1.rigid_ends: the rigid parts meet"),
        (changed("1, 4, 0.01", "1, 7, 0.01"), "line 2: NSPDOF must be at most 3 NJ = 6"),
        (changed("5. 2.0", "5. 0.2"), "line 11: LIMSPD of displacement range 2"),
        (changed("5000. 1.E-3", "5000. 1.E-5"), "line 17: PHIPT of point 3 of curve 1 of section 1 must exceed"),
        (changed("\n0.\n", "\n200.\n"), "line 18: LOAD of curve 2 of section 1 must be below the last"),
        (changed("1.E15 1.E15 1.E15", "1.E15 1.E15 0."), "unstable: node '2' can move in x"),
    ],
)
def test_bad_deck_names_the_line_and_the_item(tmp_path, text, words):
    (tmp_path / "wall.dat").write_text(text)
    with pytest.raises(scam.ModelError, match=words):
        scam.load(tmp_path / "wall.dat")


WORDS = st.sampled_from(
    ["", "0", "-1", "1", "2", "3", "1.5", "1e999", "1e-320", "1.E15", "9999*9", "x", ",", "\n", "1 1"]
)


@settings(derandomize=True, deadline=None, max_examples=500)
@given(st.lists(st.tuples(st.integers(0, 200), WORDS | st.text(max_size=3)), min_size=1, max_size=3))
def test_mangled_deck_runs_or_is_refused(edits):
    words = DECK.replace("\n", " \n ").split(" ")
    for place, word in edits:
        words[place % len(words)] = word
    with suppress(scam.ModelError):
        model = read(" ".join(words))
        analysis = scam.run.Analysis(model.replace({"pushover.step": None}))
        while not analysis.finished:
            assert all((block := analysis.advance()).histories["curve/residual"] <= 1e-8), block


SIZE = st.integers(1, 9999).map(lambda value: value / 8)


@st.composite
def decks(draw):
    """A tower of elements with every feature of the format."""
    count, sections, size = draw(st.integers(1, 4)), draw(st.integers(1, 2)), draw(st.integers(1, 4))
    curves = [draw(st.integers(1, 3)) for _ in range(sections)]
    ranges, loaded, sign = draw(st.integers(2, 3)), draw(st.booleans()), draw(st.sampled_from([-1, 1]))
    hinge, others = draw(st.booleans()), draw(st.integers(0, 2))
    lines = [
        [draw(st.sampled_from(["A WALL", "", "12, 3"]))],
        [count + 1, count, 1, int(hinge), sections, 1, int(loaded), 3 * count + 1, sign * 0.125, others, ranges],
        [draw(st.integers(0, 1)) for _ in range(6)],
        [size],
        *enumerate(curves, 1),
        *([draw(SIZE), 3000 * i] for i in range(count + 1)),
        [1, "1.E15", draw(SIZE | st.just(1e15)), draw(SIZE)],
    ]
    for i in range(1, count + 1):
        kinds = draw(st.integers(1, sections)), 1, draw(st.integers(0, 1))
        lines.append([i, i + 1, *(draw(SIZE) for _ in range(5)), 0.2, draw(SIZE), draw(st.just(0) | SIZE), *kinds])
    lines += [[count, 2]] * hinge + [[draw(st.integers(1, 3)), i + 1] for i in range(ranges)]
    if hinge:
        lines[1][2] = 2
        lines.insert(6 + sections + count, [count + 1, 0, 0, "1.E15"])
    lines += [[3 * count + 2 + i, draw(SIZE)] for i in range(others)]
    for number, levels in enumerate(curves, 1):
        lines += [[f"SECTION {number}"], [number]]
        for level in range(levels):
            lines += [[100 - 70 * level], *([draw(SIZE), (i + 1) / 64, draw(SIZE)] for i in range(size))]
    lines += [["AXIAL"], [1], [-0.002, -draw(SIZE)], *([i / 512, draw(SIZE)] for i in (1, 2, 9))]
    lines += [[1], [2, 0, -draw(SIZE), 0]] * loaded
    return "\n".join(draw(st.sampled_from([" ", ", "])).join(map(str, line)) for line in lines)


def flat(data, path=()):
    if isinstance(data, dict | list):
        pairs = data.items() if isinstance(data, dict) else enumerate(data)
        return {key: value for name, inner in pairs for key, value in flat(inner, (*path, name)).items()}
    return {path: data}


@settings(derandomize=True, deadline=None, max_examples=60)
@given(decks())
def test_deck_to_yaml_and_back(tmp_path_factory, text):
    path, model = tmp_path_factory.mktemp("deck") / "wall.yaml", read(text)
    path.write_text(as_yaml(model))
    assert scam.load(path) == model
    again, differences = as_deck(model)
    assert differences == []
    expected = {key: approx(v, rel=1e-10) if isinstance(v, float) else v for key, v in flat(model.to_dict()).items()}
    assert flat(read(again).to_dict()) == expected


def test_frame_written_as_a_deck_gives_the_same_curve():
    model = scam.Model.from_dict(shipped("coupled_tables") | {"options": {"element": "scam1991"}})
    model = model.replace({"members.lintel.rigid_ends": None, "members.lintel.offsets": [[1, -0.2], [-1, -0.2]]})
    text, differences = as_deck(model)
    assert any("offsets" in line for line in differences)
    assert any("--units kN-m" in line for line in differences)
    # At the same displacements, because rounding may change which steps the solver inserts.
    found, expected = scam.pushover(read(text)), scam.pushover(model)
    shears = np.interp(expected.displacement[:20], found.displacement, found.base_shear)
    assert shears == approx(expected.base_shear[:20], rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "words"),
    [({"ties": [["a1", "b1"]]}, "no tied floors"), ({"loads.distributed": {"lintel": {"wy": -1}}}, "only at nodes")],
)
def test_what_a_deck_cannot_hold_is_named(changes, words):
    with pytest.raises(scam.ModelError, match=words):
        as_deck(scam.load(MODELS / "coupled_tables.yaml").replace(changes))


TITLES = ["GENERAL DATA", "ELEMENTS", "AXIAL CURVE OF PIER", "STEP 3: INCREMENTS", "STEP 3: TOTALS", "STEP 3: FORCES"]


@pytest.mark.parametrize("flag", range(6))
def test_each_print_flag_gives_its_part_of_the_listing(flag):
    lines = list(listing(scam.pushover(read(changed("1 1 1 0 1 1", " ".join(str(int(i == flag)) for i in range(6)))))))
    assert [title for title in TITLES if title in lines] == [TITLES[flag]]
    if flag in (3, 4):
        node, x, _, _, force, *_ = lines[lines.index(TITLES[flag]) + 3].split()
        assert (node, float(x), float(force)) == ("2", approx(0.01 * (1, 3)[flag - 3]), approx(1.44 * (1, 3)[flag - 3]))
