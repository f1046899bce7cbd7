package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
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

    /** How far the points of each of these leaves are lent. */
    static double[] widths(KdTree tree, int[] leaves) {
        Spread spread = new Spread(tree);
        PlaneFit plane = new PlaneFit();
        return Arrays.stream(leaves)
                .mapToDouble(leaf -> WIDTH
                        * Math.max(
                                spread.span(probe(tree, leaf), plane),
                                tree.box(leaf).diagonal() / 4))
                .toArray();
    }

    static List<Letter<Halo>> owed(int cell, PointBlock sorted, Ordering ordering, Grid grid) {
        Addressed lent = new Addressed();
        IntArrayList near = new IntArrayList();
        int[] ends = ordering.leafEnds();
        for (int leaf = 0; leaf < ends.length; leaf++) {
            int start = leaf == 0 ? 0 : ends[leaf - 1];
            double width = grid.around(Box.around(sorted, start, ends[leaf]), ordering.widths()[leaf], near);
            if (near.size() > 1) {
                for (int point = start; point < ends[leaf]; point++) {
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
