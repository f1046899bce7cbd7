package org.starmesh.internal.io.output;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.starmesh.internal.base.options.Option;
import org.starmesh.internal.base.options.OptionValues;
import org.starmesh.internal.io.publish.Publication;
import org.starmesh.internal.pipeline.lod.EarthPlacement;
import org.starmesh.internal.pipeline.lod.Lod;
import org.starmesh.internal.pipeline.lod.LodNode;
import org.starmesh.internal.pipeline.lod.LodTile;
import org.starmesh.internal.pipeline.lod.Placement;
import org.starmesh.internal.pipeline.model.Meshed;

/**
 * Writes a folder of 3D Tiles 1.1: a tree of small GLB files, which a viewer loads as it needs them.
 *
 * @param tileFaces the most faces of a tile, without its skirts
 */
record TilesetWriter(int tileFaces) implements MeshWriter {
    TilesetWriter() {
        this(Lod.TILE_FACES);
    }

    @Override
    public String suffix() {
        return ".3dtiles";
    }

    @Override
    public List<Option<?>> options() {
        return List.of();
    }

    @Override
    public boolean writesFolder() {
        return true;
    }

    @Override
    public void write(Meshed mesh, OptionValues options, Publication to) {
        String name = to.target().name();
        Placement placement = EarthPlacement.of(mesh, name);
        to.writeFolder(mesh.parts(), folder -> {
            LodTile root = Lod.build(
                    mesh,
                    placement,
                    tileFaces,
                    name,
                    (lattice, tiles) -> folder.add(tiles.map(some -> files(some, lattice.step()))));
            folder.add(Tileset.NAME, TilesetJson.top(root, placement.toEarth()));
        });
    }

    private static Map<String, byte[]> files(List<LodNode> tiles, double step) {
        Map<String, byte[]> files = new TreeMap<>();
        for (LodNode node : tiles) {
            String name = TilesetJson.contentName(node.tile());
            files.put(name, CompressedGlb.encode(node.mesh().content(), step, name));
            files.putAll(TilesetJson.subtrees(node.tile()));
        }
        return files;
    }
}
