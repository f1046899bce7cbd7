import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pytest
from conftest import Command
from pyspark.sql import DataFrame, SparkSession

import starmesh


@pytest.fixture(scope="module")
def points(spark: SparkSession, survey: Path) -> DataFrame:
    return spark.read.format("pointcloud").load(f"{survey}/*.las").where("classification = 2")


@pytest.fixture(scope="module")
def mesh(points: DataFrame) -> Iterator[starmesh.Mesh]:
    with starmesh.mesh(points, max_edge=2.5, viewpoint=(500_000, 5_200_000, 1e4), keep="user_data,withheld") as made:
        yield made
    assert points.sparkSession.catalog.listTables() == []


def test_it_writes_the_bytes_of_the_command(
    mesh: starmesh.Mesh, command: Command, survey: Path, tmp_path: Path
) -> None:
    (tmp_path / "site.ply").touch()
    with pytest.raises(ValueError, match=r"site\.ply: exists already"):
        mesh.write(tmp_path / "site.ply")
    mesh.write(tmp_path / "site.ply", overwrite=True)
    flags = ["--where=classification = 2", "--max-edge=2.5", "--viewpoint=5e5,52e5,1e4", "--keep=user_data,withheld"]
    run = command("mesh", survey, tmp_path / "command.ply", *flags)
    assert run.returncode == 0, run.stderr
    assert "INFO" not in run.stderr
    assert (tmp_path / "site.ply").read_bytes() == (tmp_path / "command.ply").read_bytes()


def test_the_tables_the_arrays_and_the_report_agree(mesh: starmesh.Mesh) -> None:
    report = mesh.report
    assert report.points == 1800 == report.vertices + sum(report.left_out.values())
    assert mesh.vertices.columns[:5] == ["id", "x", "y", "z", "intensity"]
    vertices, faces = mesh.to_numpy()
    assert (vertices.shape, faces.shape) == ((report.vertices, 3), (report.faces, 3))
    edges = vertices[faces] - vertices[np.roll(faces, 1, axis=1)]
    assert 0 < np.linalg.norm(edges, axis=2).max() <= 2.5
    with pytest.raises(ValueError, match="raise max_vertices"):
        mesh.to_numpy(max_vertices=10)


def test_a_mesh_becomes_two_tables_with_one_id(spark: SparkSession, mesh: starmesh.Mesh) -> None:
    spark.sql("create database lake")
    mesh.write("table:lake.site")
    with pytest.raises(ValueError, match="site_vertices: exists already"):
        mesh.write("table:lake.site")
    assert sorted(spark.table("lake.site_faces").collect()) == sorted(mesh.faces.collect())
    vertices, faces = (
        {row.key: row.value for row in spark.sql(f"show tblproperties lake.site_{table}").collect()}
        for table in ("vertices", "faces")
    )
    assert vertices["starmesh.mesh_id"] == faces["starmesh.mesh_id"]


def test_a_notebook_gets_a_picture_of_every_face(mesh: starmesh.Mesh) -> None:
    assert mesh._repr_html_().count("<polygon") == mesh.report.faces


def test_it_can_be_written_as_3d_tiles(mesh: starmesh.Mesh, tmp_path: Path) -> None:
    folder = tmp_path / "site.3dtiles"
    mesh.write(folder)
    tileset = json.loads((folder / "tileset.json").read_text())
    assert tileset["asset"]["version"] == "1.1"
    glb = (folder / tileset["root"]["content"]["uri"]).read_bytes()
    gltf = json.loads(glb[20 : 20 + int.from_bytes(glb[12:16], "little")])
    assert gltf["accessors"][gltf["meshes"][0]["primitives"][0]["indices"]]["count"] == 3 * mesh.report.faces


def test_a_terrain_can_be_written_as_a_raster(points: DataFrame, tmp_path: Path) -> None:
    with starmesh.mesh(points, method="terrain") as terrain:
        terrain.write(tmp_path / "dem.tif", resolution=2)
    assert (tmp_path / "dem.tif").read_bytes()[:2] in (b"II", b"MM")


def test_bad_input_is_a_value_error_with_one_line(points: DataFrame) -> None:
    with pytest.raises(ValueError, match=r"^--max-edge is -1; give a length above 0$"):
        starmesh.mesh(points, max_edge=-1)
    with pytest.raises(ValueError, match=r"^the dataset: no column z .*$"):
        starmesh.mesh(points.drop("z"))


def test_meshing_leaves_the_points_cached(points: DataFrame) -> None:
    few = points.limit(2).cache()
    with pytest.raises(ValueError, match="surface"):
        starmesh.mesh(few)
    assert few.storageLevel.useMemory
    few.unpersist()
