package org.starmesh.internal.format.encode;

import static org.starmesh.internal.base.mesh.HalfEdgeMesh.next;
import static org.starmesh.internal.base.mesh.HalfEdgeMesh.previous;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Orders faces so that each lies near those before it: fan by fan, around a vertex that was used recently. This is
 * Tipsify (Sander, Nehab and Barczak, 2007), except that each fan is walked from neighbour to neighbour.
 */
final class FanOrder {
    /** How many of the last vertices count as recent. The triangle codec can name 12. */
    private static final int RECENT_VERTICES = 12;

    private final int[] corners;

    /** The corners at each vertex, from its start on. Those of faces that are not yet taken come first. */
    private final int[] cornersAt;

    private final int[] starts;
    private final int[] facesLeft;

    /** When each vertex last became recent, counted in vertices. */
    private final int[] times;

    private final IntArrayList used = new IntArrayList();
    private final IntArrayList order = new IntArrayList();
    private int now = RECENT_VERTICES + 1;

    private FanOrder(int[] corners, int vertices) {
        this.corners = corners;
        cornersAt = new int[corners.length];
        starts = new int[vertices + 1];
        facesLeft = new int[vertices];
        times = new int[vertices];
    }

    static int[] of(int[] corners, int vertices) {
        return new FanOrder(corners, vertices).run();
    }

    private int[] run() {
        for (int vertex : corners) {
            starts[vertex + 1]++;
        }
        for (int vertex = 0; vertex < facesLeft.length; vertex++) {
            starts[vertex + 1] += starts[vertex];
        }
        for (int corner = 0; corner < corners.length; corner++) {
            cornersAt[starts[corners[corner]] + facesLeft[corners[corner]]++] = corner;
        }
        for (int seed = 0; seed < facesLeft.length; seed++) {
            for (int centre = seed; centre >= 0; ) {
                int before = used.size();
                takeFan(centre);
                centre = nextCentre(before);
            }
        }
        return order.toIntArray();
    }

    private void takeFan(int centre) {
        if (facesLeft[centre] > 0) {
            use(centre);
        }
        for (int rim = -1; facesLeft[centre] > 0; ) {
            int at = nextInFan(centre, rim);
            int corner = cornersAt[at];
            cornersAt[at] = cornersAt[starts[centre] + --facesLeft[centre]];
            order.add(corner / 3);
            int second = next(corner);
            int third = previous(corner);
            take(second);
            take(third);
            if (corners[second] != rim) {
                use(corners[second]);
            }
            rim = corners[third];
            use(rim);
        }
    }

    /** Where the corner lies whose face follows the edge to {@code rim}; or else one that begins an open fan. */
    private int nextInFan(int centre, int rim) {
        int from = starts[centre];
        int to = from + Math.min(facesLeft[centre], RECENT_VERTICES);
        for (int i = from; i < to; i++) {
            if (corners[next(cornersAt[i])] == rim) {
                return i;
            }
        }
        for (int i = from; i < to; i++) {
            int j = from;
            while (j < to && corners[previous(cornersAt[j])] != corners[next(cornersAt[i])]) {
                j++;
            }
            if (j == to) {
                return i;
            }
        }
        return from;
    }

    private void take(int corner) {
        int vertex = corners[corner];
        int at = starts[vertex];
        while (cornersAt[at] != corner) {
            at++;
        }
        cornersAt[at] = cornersAt[starts[vertex] + --facesLeft[vertex]];
    }

    private void use(int vertex) {
        used.add(vertex);
        if (now - times[vertex] > RECENT_VERTICES) {
            times[vertex] = now++;
        }
    }

    /** The oldest vertex of the last fan that stays recent through its own fan; or else the last one with faces left. */
    private int nextCentre(int fanStart) {
        int best = -1;
        int greatestAge = 0;
        for (int i = fanStart; i < used.size(); i++) {
            int vertex = used.getInt(i);
            int age = now - times[vertex];
            if (facesLeft[vertex] > 0 && age > greatestAge && age + facesLeft[vertex] <= RECENT_VERTICES) {
                best = vertex;
                greatestAge = age;
            }
        }
        while (best < 0 && !used.isEmpty()) {
            int vertex = used.popInt();
            best = facesLeft[vertex] > 0 ? vertex : -1;
        }
        return best;
    }
}
