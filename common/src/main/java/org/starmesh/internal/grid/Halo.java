package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.geometry.PlaneFit;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.geometry.T;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.neighbours.Spread;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Addressed;
import org.starmesh.internal.shards.Letter;

/**
 * Points that one cell lends to another. How far a point travels follows the spacing around it.
 *
 * @param cell the lender
 * @param indices the points' places in the lender
 * @param points the points, without attributes
 */
public record Halo(int cell, int[] indices, PointBlock points) implements Serializable {
    /** In spans. A face depends on points about four spans away, and more where the front or a hole passes the word on. */
    private static final double WIDTH = T.d("halo", 8);

    /** The leaves of the tree must hold the same ranges as the sorted points, in any order. */
    static List<Letter<Halo>> owed(int cell, PointBlock sorted, KdTree tree, Grid grid) {
        Addressed lent = new Addressed();
        Spread spread = new Spread(tree);
        PlaneFit plane = new PlaneFit();
        IntArrayList near = new IntArrayList();
        for (int leaf = 0; leaf < tree.nodes() && grid.cells() > 1 && tree.size() > 0; leaf++) {
            if (!tree.isLeaf(leaf)) {
                continue;
            }
            Box box = tree.box(leaf);
            double width =
                    grid.around(box, WIDTH * Math.max(spread.span(probe(tree, leaf), plane), box.diagonal() / 4), near);
            if (near.size() > 1) {
                for (int point = tree.start(leaf); point < tree.end(leaf); point++) {
                    grid.touching(Box.of(sorted, point).grown(width), near);
                    near.rem(cell);
                    for (int i = 0; i < near.size(); i++) {
                        lent.add(near.getInt(i), point);
                    }
                }
            }
        }
        return lent.letters(indices -> new Halo(cell, indices, sorted.bare().select(indices)));
    }

    /** The point that stands for a leaf, whatever order its points are in. */
    private static int probe(KdTree tree, int leaf) {
        int best = tree.start(leaf);
        long least = Long.MAX_VALUE;
        PointBlock points = tree.points();
        for (int point = best; point < tree.end(leaf); point++) {
            long hash = PointHash.of(points, point);
            if (hash < least) {
                least = hash;
                best = point;
            }
        }
        return best;
    }
}
