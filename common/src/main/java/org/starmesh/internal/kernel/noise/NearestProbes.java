package org.starmesh.internal.kernel.noise;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.BallSearch;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.neighbours.Nearest;
import org.starmesh.internal.base.points.PointBlock;

/** Finds the nearest probe of every point of a tree. The points of a leaf share one search, and then choose among a few. */
final class NearestProbes {
    /** The search is this much wider than computed, so that rounding hides no probe. */
    private static final double SLACK = 1.001;

    private final PointBlock points;
    private final PointBlock probes;
    private final Nearest nearest;
    private final BallSearch balls;
    private final IntArrayList candidates = new IntArrayList();

    private NearestProbes(KdTree tree, KdTree probes) {
        points = tree.points();
        this.probes = probes.points();
        nearest = new Nearest(probes, 1);
        balls = new BallSearch(probes);
    }

    /** There must be a probe. Equal distances go by the probes' hashes. */
    static int[] of(KdTree tree, KdTree probes) {
        NearestProbes search = new NearestProbes(tree, probes);
        int[] found = new int[tree.size()];
        for (int node = 0; node < tree.nodes(); node++) {
            if (tree.isLeaf(node)) {
                search.gather(tree.box(node));
                for (int point = tree.start(node); point < tree.end(node); point++) {
                    found[point] = search.choose(point);
                }
            }
        }
        return found;
    }

    private void gather(Box leaf) {
        Vec middle = new Vec(leaf.centre(0), leaf.centre(1), leaf.centre(2));
        nearest.near(middle, 1);
        int anchor = nearest.found()[0];
        double radius = SLACK * (nearest.radius() + leaf.diagonal());
        candidates.clear();
        candidates.add(anchor);
        balls.search(anchor, middle.minus(Vec.at(probes, anchor)), radius * radius, (probe, square, limit) -> {
            if (probe != anchor) {
                candidates.add(probe);
            }
            return limit;
        });
    }

    private int choose(int point) {
        Vec place = Vec.at(points, point);
        int best = candidates.getInt(0);
        double least = Vec.at(probes, best).minus(place).squared();
        for (int i = 1; i < candidates.size(); i++) {
            int probe = candidates.getInt(i);
            double square = Vec.at(probes, probe).minus(place).squared();
            if (square < least || (square == least && PointHash.of(probes, probe) < PointHash.of(probes, best))) {
                least = square;
                best = probe;
            }
        }
        return best;
    }
}
