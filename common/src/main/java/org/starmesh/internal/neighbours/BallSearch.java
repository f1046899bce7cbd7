package org.starmesh.internal.neighbours;

import org.starmesh.internal.geometry.Vec;

/**
 * Visits the points of a tree that lie in a ball, the nearer leaves first. The centre is given as an offset from one of
 * the points, so that no digit is lost far from the origin.
 */
public final class BallSearch {
    private final KdTree tree;
    private double px;
    private double py;
    private double pz;
    private double ox;
    private double oy;
    private double oz;
    private double limit;

    public BallSearch(KdTree tree) {
        this.tree = tree;
    }

    /** Hears of the points in a ball. */
    @FunctionalInterface
    public interface Visitor {
        /** Takes a point and its squared distance from the centre, and returns the squared radius to go on with. */
        double visit(int point, double square, double squaredRadius);
    }

    public void search(int anchor, Vec offset, double squaredRadius, Visitor visitor) {
        px = tree.x[anchor];
        py = tree.y[anchor];
        pz = tree.z[anchor];
        ox = offset.x();
        oy = offset.y();
        oz = offset.z();
        limit = squaredRadius;
        visit(tree.enclosing(anchor, 1.001 * (offset.length() + Math.sqrt(squaredRadius))), visitor);
    }

    private void visit(int node, Visitor visitor) {
        if (tree.isLeaf(node)) {
            scan(node, visitor);
            return;
        }
        int right = tree.right(node);
        double toLeft = distance(node + 1);
        double toRight = distance(right);
        boolean leftFirst = toLeft <= toRight;
        if ((leftFirst ? toLeft : toRight) <= limit) {
            visit(leftFirst ? node + 1 : right, visitor);
        }
        if ((leftFirst ? toRight : toLeft) <= limit) {
            visit(leftFirst ? right : node + 1, visitor);
        }
    }

    private void scan(int leaf, Visitor visitor) {
        for (int i = tree.start(leaf); i < tree.end(leaf); i++) {
            double dx = tree.x[i] - px - ox;
            double dy = tree.y[i] - py - oy;
            double dz = tree.z[i] - pz - oz;
            double square = dx * dx + dy * dy + dz * dz;
            if (square <= limit) {
                limit = visitor.visit(i, square, limit);
            }
        }
    }

    private double distance(int node) {
        double[] boxes = tree.boxes;
        int at = 6 * node;
        double dx = KdTree.gap(boxes[at] - px, ox, boxes[at + 3] - px);
        double dy = KdTree.gap(boxes[at + 1] - py, oy, boxes[at + 4] - py);
        double dz = KdTree.gap(boxes[at + 2] - pz, oz, boxes[at + 5] - pz);
        return dx * dx + dy * dy + dz * dz;
    }
}
