package org.starmesh.internal.pipeline.lod;

import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.kernel.lod.LodMesh;

/**
 * A mesh on its way up the levels.
 *
 * @param tiles the highest tiles of its part: its own if it is written, and else those below it
 */
public record LodNode(LodMesh mesh, List<LodTile> tiles) implements Serializable {
    /** A sparse part that hardly shrinks still gets a tile after so many levels, to stay in reach of its neighbours' skirts. */
    private static final int MAX_LEVELS_BETWEEN_TILES = 3;

    static LodNode leaf(LodMesh mesh) {
        return new LodNode(mesh, List.of(tile(0, mesh, List.of())));
    }

    /** Neighbours of one level as one node. It has a tile of its own if that is worth writing, or is the root. */
    static LodNode merge(List<LodNode> parts, int level, int skirtFaces, boolean root) {
        LodMesh mesh = LodMesh.merge(parts.stream().map(LodNode::mesh).toList(), skirtFaces);
        List<LodTile> children =
                parts.stream().flatMap(part -> part.tiles.stream()).toList();
        LodTile tile = tile(level, mesh, children);
        return new LodNode(mesh, root || isWorthWriting(tile) ? List.of(tile) : children);
    }

    /** This node at the next level. */
    LodNode reducedTo(LodMesh reduced) {
        return new LodNode(reduced, tiles.stream().map(LodTile::pruned).toList());
    }

    /** Its own tile, if it {@linkplain #isWrittenAt has one}. */
    public LodTile tile() {
        return tiles.get(0);
    }

    boolean isWrittenAt(int level) {
        return tile().level() == level;
    }

    private static LodTile tile(int level, LodMesh mesh, List<LodTile> children) {
        return new LodTile(level, mesh.firstLeaf(), mesh.surface().faces(), mesh.box(), mesh.error(), children, false);
    }

    /** A tile that is nearly as large as its children would only add bytes. */
    private static boolean isWorthWriting(LodTile tile) {
        long childFaces = tile.children().stream().mapToLong(LodTile::faces).sum();
        int lowest = tile.children().stream().mapToInt(LodTile::level).min().orElseThrow();
        return 2L * tile.faces() <= childFaces
                || tile.children().size() >= Siblings.MAX_CHILDREN
                || (tile.faces() < childFaces && tile.level() - lowest >= MAX_LEVELS_BETWEEN_TILES);
    }
}
