package org.starmesh.internal.kernel.handles;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.base.points.PointBlock;

/**
 * Finds the shortest loop round a handle near a vertex. A search spreads from the vertex until two of its paths meet with
 * different {@linkplain LabelledEdges labels}. Ties go by the points' hashes, so every cell finds the same loop.
 */
final class ShortLoops {
    private final PointBlock points;
    private final LabelledEdges edges;
    // By vertex: its ring, and the exclusive or of the labels on its path. Each search numbers its rings on from the
    // last.
    private final int[] rings;
    private final int[] sums;
    private final int[] reached;
    private int count;
    private int firstRing;
    private int lastRing;

    ShortLoops(PointBlock points, LabelledEdges edges) {
        this.points = points;
        this.edges = edges;
        rings = new int[points.size()];
        sums = new int[points.size()];
        reached = new int[points.size() + 1];
    }

    /** The vertices of the loop in order, or none if there is no loop within so many edges of the seed. */
    int[] near(int seed, int depth) {
        firstRing = ++lastRing;
        rings[seed] = firstRing;
        sums[seed] = 0;
        reached[0] = seed;
        count = 1;
        for (int from = 0; lastRing < firstRing + depth; ) {
            int to = count;
            lastRing++;
            int conflicts = 0;
            for (int at = from; at < to; at++) {
                conflicts |= spread(reached[at]);
            }
            if (conflicts != 0) {
                return shortest(from, to);
            }
            from = to;
        }
        return new int[0];
    }

    /** Adds a vertex's new neighbours to the last ring, without a branch. It returns 0 unless two paths disagree. */
    private int spread(int vertex) {
        int conflicts = 0;
        int own = sums[vertex];
        int size = count;
        for (int edge = edges.start(vertex), end = edges.end(vertex); edge < end; edge++) {
            int other = edges.target(edge);
            int fresh = (rings[other] - firstRing) >> 31;
            int difference = sums[other] ^ own ^ edges.label(edge);
            rings[other] += (lastRing - rings[other]) & fresh;
            sums[other] ^= difference & fresh;
            conflicts |= difference & ~fresh;
            reached[size] = other;
            size -= fresh;
        }
        count = size;
        return conflicts;
    }

    /** Of the loops that close at the vertices of a ring, the one with the fewest edges, and then with the least hashes. */
    private int[] shortest(int from, int to) {
        // A vertex of the last ring has paths with different sums. It takes that through its parent.
        forConflicts(from, to, (vertex, other) -> {
            if (rings[other] == lastRing) {
                int edge = toParent(other);
                sums[other] = sums[edges.target(edge)] ^ edges.label(edge);
            }
        });
        List<int[]> loops = new ArrayList<>();
        forConflicts(from, to, (vertex, other) -> loops.add(loop(vertex, other)));
        return Collections.min(loops, (one, other) -> compare(points, one, other));
    }

    private void forConflicts(int from, int to, EdgeAction action) {
        for (int at = from; at < to; at++) {
            int vertex = reached[at];
            for (int edge = edges.start(vertex); edge < edges.end(vertex); edge++) {
                if ((sums[vertex] ^ edges.label(edge)) != sums[edges.target(edge)]) {
                    action.accept(vertex, edges.target(edge));
                }
            }
        }
    }

    /** The edge to the neighbour with the least hash in the ring before. */
    private int toParent(int vertex) {
        int best = TriangleMesh.NONE;
        for (int edge = edges.start(vertex); edge < edges.end(vertex); edge++) {
            if (rings[edges.target(edge)] == rings[vertex] - 1
                    && (best == TriangleMesh.NONE
                            || PointHash.of(points, edges.target(edge)) < PointHash.of(points, edges.target(best)))) {
                best = edge;
            }
        }
        return best;
    }

    /** Orders loops by their edges, and then by the sum of their points' hashes. */
    static int compare(PointBlock points, int[] loop, int[] other) {
        return loop.length != other.length
                ? Integer.compare(loop.length, other.length)
                : Long.compare(hash(points, loop), hash(points, other));
    }

    private static long hash(PointBlock points, int[] loop) {
        long sum = 0;
        for (int vertex : loop) {
            sum += PointHash.of(points, vertex);
        }
        return sum;
    }

    /** The paths from the two ends of an edge, back to where they join. */
    private int[] loop(int one, int other) {
        IntArrayList first = IntArrayList.of(one);
        IntArrayList second = IntArrayList.of(other);
        while (first.topInt() != second.topInt()) {
            IntArrayList later = rings[first.topInt()] > rings[second.topInt()] ? first : second;
            later.add(edges.target(toParent(later.topInt())));
        }
        for (int i = second.size() - 2; i >= 0; i--) {
            first.add(second.getInt(i));
        }
        return first.toIntArray();
    }

    @FunctionalInterface
    private interface EdgeAction {
        void accept(int vertex, int other);
    }
}
