package org.starmesh.internal.kernel.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.BallSearch;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.kernel.stars.Sites;
import org.starmesh.internal.kernel.stars.Stars;

/**
 * Delaunay refinement of the kept points. It splits each triangle that misses one of the two ratios, by putting back
 * the dropped point that lies nearest to its circumcentre. It works in rounds, largest triangles first.
 */
final class Refinement {
    /** Each round spreads a change by a radius or two, and a cell has the other cells' candidates only so far. */
    private static final int MAX_ROUNDS = 6;

    /**
     * How near to a kept point one may be put back, if that is nearer than the triangle's shortest edge. With a shape
     * ratio under 1, each new point could otherwise require the next, until none is left out.
     */
    private static final double MIN_GAP_IN_RADII = 0.75;

    private static final int NONE = -1;

    private final RadiusSamples candidates;
    private final PointBlock points;
    private final BitSet kept;
    private final double shapeRatio;
    private final double sizeRatio;
    private final BallSearch balls;
    private int found;

    /** A circumcentre as an offset from a corner. */
    private record BadTriangle(int corner, Vec centre, double radius, double shortest, long tie) {}

    /** The candidates must be in the tree's order. */
    Refinement(KdTree tree, RadiusSamples candidates, BitSet kept, double shapeRatio, double sizeRatio) {
        this.candidates = candidates;
        this.kept = kept;
        this.shapeRatio = shapeRatio;
        this.sizeRatio = sizeRatio;
        points = tree.points();
        balls = new BallSearch(tree);
    }

    /** Adds to the kept points. */
    void run() {
        for (int round = 0; round < MAX_ROUNDS && kept.cardinality() >= 3; round++) {
            BitSet fresh = new BitSet();
            for (BadTriangle triangle : badTriangles()) {
                int point = splittingPoint(triangle, fresh);
                if (point != NONE) {
                    fresh.set(point);
                    kept.set(point);
                }
            }
            if (fresh.isEmpty()) {
                return;
            }
        }
    }

    private List<BadTriangle> badTriangles() {
        int[] vertices = kept.stream().toArray();
        KdTree tree = new KdTree(points.select(vertices));
        IntArrayList corners = new Stars(new Sites(tree), true).vote();
        List<BadTriangle> badTriangles = new ArrayList<>();
        for (int at = 0; at < corners.size(); at += 3) {
            int a = vertices[tree.source(corners.getInt(at))];
            int b = vertices[tree.source(corners.getInt(at + 1))];
            int c = vertices[tree.source(corners.getInt(at + 2))];
            // Every cell must round alike, so all start from the same corner.
            int first = earlier(a, earlier(b, c));
            addIfBad(first, first == a ? b : a, first == c ? b : c, badTriangles);
        }
        badTriangles.sort(Comparator.comparingDouble((BadTriangle triangle) -> -triangle.radius)
                .thenComparingLong(BadTriangle::tie));
        return badTriangles;
    }

    private int earlier(int a, int b) {
        return PointHash.of(points, a) < PointHash.of(points, b) ? a : b;
    }

    private void addIfBad(int a, int b, int c, List<BadTriangle> badTriangles) {
        Vec ab = Vec.between(points, a, b);
        Vec ac = Vec.between(points, a, c);
        Vec centre = Vec.circumcentre(ab, ac);
        double shortest = Math.sqrt(Math.min(ac.minus(ab).squared(), Math.min(ab.squared(), ac.squared())));
        double least = Math.min(candidates.spacing(a), Math.min(candidates.spacing(b), candidates.spacing(c)));
        double most = Math.max(candidates.spacing(a), Math.max(candidates.spacing(b), candidates.spacing(c)));
        double radius = centre.length();
        if (Double.isFinite(radius) && (radius > shapeRatio * shortest || least < sizeRatio * most)) {
            badTriangles.add(new BadTriangle(a, centre, radius, shortest, PointHash.of(points, a, b, c)));
        }
    }

    /** The point to put back, or NONE if there is no fit one or a {@code fresh} point has broken the triangle already. */
    private int splittingPoint(BadTriangle triangle, BitSet fresh) {
        double square = triangle.radius * triangle.radius;
        if (nearest(triangle.corner, triangle.centre, square, fresh::get) != NONE) {
            return NONE;
        }
        int point = nearest(triangle.corner, triangle.centre, square, other -> !kept.get(other));
        if (point == NONE) {
            return NONE;
        }
        double room = Math.min(triangle.shortest, MIN_GAP_IN_RADII * candidates.spacing(point));
        return nearest(point, Vec.ZERO, room * room, kept::get) == NONE ? point : NONE;
    }

    private int nearest(int anchor, Vec offset, double squaredRadius, IntPredicate wanted) {
        found = NONE;
        balls.search(anchor, offset, squaredRadius, (other, square, limit) -> {
            if (!wanted.test(other) || (square == limit && found != NONE && earlier(found, other) == found)) {
                return limit;
            }
            found = other;
            return square;
        });
        return found;
    }
}
