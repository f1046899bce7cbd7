package org.starmesh.internal.kernel.noise;

import java.util.Arrays;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.KdTree;

/**
 * Which of a tree's points can bear on those in a box. A halo must be wide enough for measuring the noise, and the later
 * steps need only its inner part.
 */
final class Focus {
    /**
     * In diagonals of a leaf's parent, which holds over 24 points: how far the choice of one point passes on to others,
     * or the finding of an outlier.
     */
    private static final double CHAIN_IN_DIAGONALS = 1.5;

    /** The same in deviations of the noise: about three clear balls. */
    private static final double CHAIN_IN_DEVIATIONS = 20;

    /** For each point, how far its leaf lies from the box, less the first of these chains. */
    private final double[] gaps;

    private final NoiseField field;

    private Focus(double[] gaps, NoiseField field) {
        this.gaps = gaps;
        this.field = field;
    }

    static Focus on(Box box, KdTree tree, NoiseField field) {
        double[] gaps = new double[tree.size()];
        for (int node = 0; node < tree.nodes(); node++) {
            if (tree.isLeaf(node)) {
                continue;
            }
            for (int child : new int[] {node + 1, tree.right(node)}) {
                if (tree.isLeaf(child)) {
                    Box leaf = tree.box(child);
                    Vec middle = new Vec(leaf.centre(0), leaf.centre(1), leaf.centre(2));
                    double gap = Math.sqrt(box.squaredDistance(middle)) - leaf.diagonal() / 2;
                    double chain = CHAIN_IN_DIAGONALS * tree.box(node).diagonal();
                    Arrays.fill(gaps, tree.start(child), tree.end(child), gap - chain);
                }
            }
        }
        return new Focus(gaps, field);
    }

    /** Whether anything within so much of a point can bear on the box. */
    boolean reaches(int point, double radius) {
        return gaps[point] <= radius + CHAIN_IN_DEVIATIONS * field.deviation(point);
    }
}
