package org.starmesh.internal.pipeline.lod;

import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.base.geometry.Box;

/**
 * A node of the tree. Its children together show the same part of the mesh in more detail. The tree is cut into small
 * subtrees as it grows, so no process holds all of it.
 *
 * @param level 0 for a leaf; with {@code firstLeaf} it identifies the tile
 * @param faces without its skirts
 * @param box around its content and its children's boxes
 * @param error a bound on its distance from its part of the full mesh; no less than that of a child
 * @param link whether it stands for a subtree that is stored apart, and so lists no children
 */
public record LodTile(int level, int firstLeaf, int faces, Box box, double error, List<LodTile> children, boolean link)
        implements Serializable {
    /** A tree of more tiles is cut. They take about 50 kB as JSON. */
    static final int MAX_SUBTREE_TILES = 256;

    /** The children that must be stored apart, with all below them. A child without grandchildren is not worth a file. */
    public List<LodTile> subtrees() {
        return size() <= MAX_SUBTREE_TILES
                ? List.of()
                : children.stream().filter(LodTile::hasGrandchildren).toList();
    }

    /** With a link in place of each of its {@link #subtrees}. */
    LodTile pruned() {
        return size() <= MAX_SUBTREE_TILES
                ? this
                : new LodTile(
                        level,
                        firstLeaf,
                        faces,
                        box,
                        error,
                        children.stream()
                                .map(child -> child.hasGrandchildren() ? child.asLink() : child)
                                .toList(),
                        link);
    }

    private LodTile asLink() {
        return new LodTile(level, firstLeaf, faces, box, error, List.of(), true);
    }

    private boolean hasGrandchildren() {
        return children.stream().anyMatch(child -> !child.children.isEmpty());
    }

    private int size() {
        return 1 + children.stream().mapToInt(LodTile::size).sum();
    }
}
