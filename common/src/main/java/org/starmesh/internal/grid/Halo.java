package org.starmesh.internal.grid;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.geometry.PlaneFit;
import org.starmesh.internal.geometry.PointHash;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.neighbours.Neighbours;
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
    /** In spans. On smooth ground, a face depends on points up to about four spans away. */
    private static final double NARROW = 6;

    /** In spans. On rough ground the noise is judged over a wide area, and the front and the holes pass their choices on. */
    private static final double WIDE = 16;

    /** A cell lends wide halos if more than this share of its leaves is rough. */
    private static final double ROUGH = 0.02;

    /** Rough ground has a greater {@link PlaneFit#thickness}. */
    private static final double THICK = 0.008;

    /** A leaf with this many points, unless they lie along a line, shows their spacing without a search. */
    private static final int FULL = 10;

    /** How far the points of each of these leaves are lent. {@code order} lists each leaf's points in a fixed order. */
    static double[] widths(PointBlock points, int[] order, KdTree tree, int[] leaves) {
        Spread spread = new Spread(tree);
        PlaneFit plane = new PlaneFit();
        double[] spans = new double[leaves.length];
        int rough = 0;
        for (int i = 0; i < leaves.length; i++) {
            int start = tree.start(leaves[i]);
            int size = tree.end(leaves[i]) - start;
            double diagonal = tree.box(leaves[i]).diagonal();
            plane.fit(points, order[start], order, start + 1, size - 1);
            spans[i] = size >= FULL && !plane.linear()
                    ? diagonal * Math.sqrt(Neighbours.COUNT / (2 * Math.PI * size))
                    : Math.max(spread.searched(probe(tree, leaves[i]), plane), diagonal / 4);
            rough += plane.thickness() > THICK ? 1 : 0;
        }
        double width = rough > ROUGH * leaves.length ? WIDE : NARROW;
        return Arrays.stream(spans).map(span -> width * span).toArray();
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
