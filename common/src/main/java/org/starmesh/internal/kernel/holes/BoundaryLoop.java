package org.starmesh.internal.kernel.holes;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.base.points.PointBlock;

/**
 * A loop of open edges. It starts at the vertex with the least hash and runs toward the lesser of its two neighbours, so
 * that every cell that sees it sees the same.
 *
 * @param behind for each vertex, the third one of the face on the edge to the next
 */
record BoundaryLoop(int[] vertices, int[] behind) {
    /** In mean edges of the border: the radius of the largest round hole that is taken for a gap in the sampling. */
    private static final double GAP_RADIUS_IN_EDGES = 4;

    /**
     * If a filling's normal has a lower mean cosine with those of the border faces, it would cover the back of a small
     * part.
     */
    private static final double OUTLINE_COSINE = -0.8;

    /** In edges of the border: evenly spread points give no longer faces, but scan lines do. */
    private static final double MAX_ASPECT = 3;

    /**
     * Follows the open edges from a vertex, and marks what it passes as seen. It gives up after {@code most} edges, and at
     * a vertex that was seen before or is not {@code known}.
     */
    static @Nullable BoundaryLoop trace(
            TriangleMesh surface, int start, int most, IntPredicate known, IntOpenHashSet seen) {
        IntArrayList walk = new IntArrayList();
        IntArrayList ends = new IntArrayList();
        surface.openEnds(start, ends);
        if (ends.isEmpty()) {
            return null;
        }
        int before = ends.topInt();
        for (int vertex = start; walk.isEmpty() || vertex != start; ) {
            int next = surface.otherOpenEnd(vertex, before);
            if (next == TriangleMesh.NONE || walk.size() == most || !known.test(vertex) || !seen.add(vertex)) {
                return null;
            }
            walk.add(vertex);
            before = vertex;
            vertex = next;
        }
        return canonical(surface, walk.toIntArray());
    }

    private static BoundaryLoop canonical(TriangleMesh surface, int[] walk) {
        int size = walk.length;
        long[] hashes = Arrays.stream(walk)
                .mapToLong(vertex -> PointHash.of(surface.points(), vertex))
                .toArray();
        int first = 0;
        for (int i = 1; i < size; i++) {
            first = hashes[i] < hashes[first] ? i : first;
        }
        int step = hashes[(first + 1) % size] < hashes[(first + size - 1) % size] ? 1 : size - 1;
        int[] vertices = new int[size];
        int[] behind = new int[size];
        for (int i = 0; i < size; i++) {
            vertices[i] = walk[(first + i * step) % size];
            int next = walk[(first + (i + 1) * step) % size];
            behind[i] = surface.third(surface.faceOn(vertices[i], next, TriangleMesh.NONE), vertices[i], next);
        }
        return new BoundaryLoop(vertices, behind);
    }

    int size() {
        return vertices.length;
    }

    /** The unit normal of the face on the edge from vertex i, if it winds as a filling along the loop does. */
    Vec borderNormal(PointBlock points, int i) {
        return Vec.normal(points, vertices[(i + 1) % size()], vertices[i], behind[i])
                .unit();
    }

    private Vec area(PointBlock points) {
        Vec sum = Vec.ZERO;
        for (int i = 2; i < size(); i++) {
            sum = sum.plus(Vec.normal(points, vertices[0], vertices[i - 1], vertices[i]));
        }
        return sum.times(0.5);
    }

    /** Whether the faces lie inside the loop. */
    boolean isOutline(PointBlock points) {
        Vec border = Vec.ZERO;
        for (int i = 0; i < size(); i++) {
            border = border.plus(borderNormal(points, i));
        }
        return border.dot(area(points).unit()) < OUTLINE_COSINE * size();
    }

    /**
     * The largest area that a filling may have if the hole is a gap in the sampling, and no real opening. The faces beside a
     * scan line are far longer than its edges. That length counts only as far as a filling would continue them.
     */
    double gapArea(PointBlock points) {
        Vec normal = area(points).unit();
        double perimeter = perimeter(points);
        double inward = 0;
        double strip = 0;
        for (int i = 0; i < size(); i++) {
            double depth = depth(points, i);
            double continued = depth * Math.abs(normal.dot(borderNormal(points, i)));
            depth = Math.min(depth, Math.max(continued, MAX_ASPECT * perimeter / size()));
            inward += depth;
            strip += length(points, i) * depth;
        }
        // Where sparse meets dense, many short edges decide the mean, though a few long ones form much of the border.
        return GAP_RADIUS_IN_EDGES / 2 * Math.max(inward / size() * perimeter, strip / 2);
    }

    /** The edges that the loop would have if they were as long as the faces behind them, where those are far longer. */
    double evenEdges(PointBlock points) {
        double inward = 0;
        for (int i = 0; i < size(); i++) {
            inward += depth(points, i);
        }
        return Math.min(size(), MAX_ASPECT * perimeter(points) * size() / inward);
    }

    private double perimeter(PointBlock points) {
        double perimeter = 0;
        for (int i = 0; i < size(); i++) {
            perimeter += length(points, i);
        }
        return perimeter;
    }

    private double length(PointBlock points, int i) {
        return Vec.between(points, vertices[i], vertices[(i + 1) % size()]).length();
    }

    /** The mean of the other two edges of the face on the edge from vertex i. */
    private double depth(PointBlock points, int i) {
        int next = vertices[(i + 1) % size()];
        return (Vec.between(points, vertices[i], behind[i]).length()
                        + Vec.between(points, next, behind[i]).length())
                / 2;
    }

    /** No filling has less area than this. */
    double leastArea(PointBlock points) {
        return area(points).length();
    }
}
