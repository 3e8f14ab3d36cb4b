"""The HDF5 file, read with and without scam."""

import h5py
import numpy as np
import pytest
import xarray
from builders import MODELS, cantilever, elastic, run, shipped
from pytest import approx

import scam


@pytest.fixture
def path(tmp_path):
    scam.pushover(scam.load(MODELS / "coupled_tables.yaml"), output=tmp_path / "wall.h5")
    return tmp_path / "wall.h5"


def test_h5py_alone_selects_a_member_by_name(path):
    with h5py.File(path) as file:
        assert (file.attrs["status"], file.attrs["units"], file.attrs["format_version"]) == (
            "reached",
            "kN-m",
            1,
        )
        right = list(file["members/member"].asstr()).index("right")
        assert file["members/moment"][-1, right, 0] == approx(-640)
        assert file["members/moment"].attrs["units"] == "kN m"
        assert file["members/moment"].dims[1][0].name == "/members/member"
        for group in ("curve", "nodes", "members", "events"):
            assert all({"units", "long_name"} <= set(data.attrs) for data in file[group].values())


def test_xarray_selects_a_member_by_name(path):
    with xarray.open_datatree(path, engine="h5netcdf") as tree:
        assert float(tree["members"]["axial_force"].sel(member="left")[-1]) == approx(-400)
        assert float(tree["nodes"]["displacement"].sel(node="a1", direction="x")[-1]) == approx(0.015)
        assert tree["curve"]["base_shear"].dims == ("step",)
        assert tree["events"]["kind"].values[0] == "first_yield"


def test_stored_model_runs_again(path, tmp_path):
    with h5py.File(path) as file:
        (tmp_path / "again.yaml").write_bytes(file["model"][()])
    assert np.array_equal(scam.pushover(scam.load(tmp_path / "again.yaml")).base_shear, scam.read(path).base_shear)


def test_save_and_read_lose_nothing(tmp_path):
    result = run(shipped("specimen_1a_north") | {"title": "Süd <壁>"})
    result.save(tmp_path / "wall.h5")
    again = scam.read(tmp_path / "wall.h5")
    assert (again.model, again.events, again.summary()) == (result.model, result.events, result.summary())
    assert all(np.array_equal(again.histories[key], values) for key, values in result.histories.items())


def test_many_blocks_join_up(tmp_path):
    data = cantilever(elastic(), step=1e-8)
    stored, kept = run(data, output=tmp_path / "long.h5"), run(data)
    assert len(stored.displacement) == 100_001
    assert np.array_equal(stored.node("top").displacement, kept.node("top").displacement)


def test_failed_run_leaves_the_earlier_result(path):
    before = path.read_bytes()
    result = run(shipped("specimen_2d") | {"options": {"max_iterations": 2}}, output=path)
    assert path.read_bytes() == before
    assert result.path.name == "wall.partial.h5"
    assert scam.read(result.path).status == "not_converged"


def test_finished_run_replaces_the_earlier_result(path):
    first = run(shipped("coupled_tables"), output=path)
    run(shipped("elastic_pier"), output=path)
    assert [file.name for file in path.parent.iterdir()] == ["wall.h5"]
    assert scam.read(path).peak_base_shear == approx(93.75)
    with pytest.raises(scam.ResultError, match="has changed"):
        first.member("left")


def test_output_never_replaces_another_kind_of_file(tmp_path):
    (tmp_path / "wall.yaml").write_text("my model")
    with pytest.raises(scam.ResultError, match="not an HDF5 file"):
        run(shipped("elastic_pier"), output=tmp_path / "wall.yaml")
    assert (tmp_path / "wall.yaml").read_text() == "my model"


def test_unreadable_files_are_named(path, tmp_path):
    (tmp_path / "cut.h5").write_bytes(path.read_bytes()[:5000])
    (tmp_path / "text.h5").write_text("hello")
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(path, "r+") as file:
        file.attrs["format_version"] = 99
    faults = {
        "cut": "cut short",
        "text": "not an HDF5",
        "foreign": "not a scam result",
        "wall": "Upgrade",
        "no": "no such",
    }
    for name, words in faults.items():
        with pytest.raises(scam.ResultError, match=words):
            scam.read(tmp_path / f"{name}.h5")
