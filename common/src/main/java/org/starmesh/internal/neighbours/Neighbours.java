package org.starmesh.internal.neighbours;

import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.points.PointBlock;

/** The nearest neighbours of every point of a tree, nearest first. It needs 72 bytes a point. */
public final class Neighbours {
    /** Enough for a steady plane and for most stars. The distance to the last one is a point's <em>reach</em>. */
    public static final int COUNT = 16;

    private final int count;
    private final int[] lists;
    private final double[] reach;

    /** The tree must hold two points or more. */
    public Neighbours(KdTree tree) {
        count = Math.min(COUNT, tree.size() - 1);
        lists = new int[count * tree.size()];
        LeafSearch search = new LeafSearch(tree, count);
        for (int node = 0; node < tree.nodes(); node++) {
            if (tree.isLeaf(node)) {
                search.search(node, lists);
            }
        }
        PointBlock points = tree.points();
        reach = new double[tree.size()];
        for (int point = 0; point < reach.length; point++) {
            reach[point] = Vec.between(points, point, get(point, count - 1)).length();
        }
    }

    /** How many each point has: {@link #COUNT}, unless the tree is smaller. */
    public int count() {
        return count;
    }

    public int get(int point, int rank) {
        return lists[point * count + rank];
    }

    /** All lists, for tight loops: that of point p starts at {@code p * count()}. */
    public int[] lists() {
        return lists;
    }

    /** The distance to the last neighbour: about 2.3 spacings on an even surface. Most thresholds are multiples of it. */
    public double reach(int point) {
        return reach[point];
    }
}
