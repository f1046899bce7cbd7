package org.starmesh.internal.kernel.winding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.base.mesh.UnionFind;
import org.starmesh.internal.base.points.PointBlock;

/**
 * Joins the faces of a smooth surface without looking for their edges. Every face is wound as it looks from one direction.
 * Except along the silhouette, the fan around a vertex then winds one way, which a sum over its faces shows. Such a vertex is
 * <em>regular</em>, and joins all its faces.
 */
final class ClosedFans {
    /** The slopes of that direction. They are not round, so that no wall is seen edge on. */
    private static final double SLOPE_X = 0.3183;

    private static final double SLOPE_Y = 0.5772;

    /** All bits set, so that it wipes out a face's number. */
    private static final int NO_FACE = -1;

    private final TriangleMesh surface;

    /** For each face, 1 if it looks away from the direction. */
    private final byte[] away;

    /** For each vertex, {@link #NO_FACE} unless it is regular, and then 0. */
    private final int[] irregular;

    private ClosedFans(TriangleMesh surface) {
        this.surface = surface;
        away = new byte[surface.faces()];
        irregular = new int[surface.points().size()];
    }

    /**
     * Joins the faces around each regular vertex, and lists in order the corners at which the other edges start.
     *
     * @param maxPenalty a face with a greater one has no regular vertex
     */
    static IntArrayList join(TriangleMesh surface, int maxPenalty, UnionFind sets) {
        ClosedFans fans = new ClosedFans(surface);
        fans.findRegular(maxPenalty);
        int[] joined = new int[fans.irregular.length];
        Arrays.fill(joined, NO_FACE);
        IntArrayList corners = new IntArrayList();
        for (int face = 0; face < surface.faces(); face++) {
            if (surface.has(face)) {
                fans.joinFace(face, joined, sets, corners);
            }
        }
        return corners;
    }

    private void findRegular(int maxPenalty) {
        long[] balances = new long[irregular.length];
        for (int face = 0; face < away.length; face++) {
            if (surface.has(face)) {
                wind(face, surface.penalty(face) <= maxPenalty, balances);
            }
        }
        for (int vertex = 0; vertex < balances.length; vertex++) {
            irregular[vertex] |= balances[vertex] == 0 ? 0 : NO_FACE;
        }
    }

    /** In a closed fan that winds one way, each neighbour is once after the vertex and once before it, so their hashes cancel. */
    private void wind(int face, boolean trusted, long[] balances) {
        int a = surface.vertex(face, 0);
        int b = surface.vertex(face, 1);
        int c = surface.vertex(face, 2);
        if (!trusted) {
            irregular[a] = NO_FACE;
            irregular[b] = NO_FACE;
            irregular[c] = NO_FACE;
            return;
        }
        away[face] = (byte) (Double.doubleToRawLongBits(seenArea(surface.points(), a, b, c)) >>> 63);
        long sign = 1 - 2L * away[face];
        long mixA = sign * PointHash.mix(a + 1L);
        long mixB = sign * PointHash.mix(b + 1L);
        long mixC = sign * PointHash.mix(c + 1L);
        balances[a] += mixB - mixC;
        balances[b] += mixC - mixA;
        balances[c] += mixA - mixB;
    }

    /** Rounding does no harm: a wrong sign only makes the vertices irregular. */
    private static double seenArea(PointBlock points, int a, int b, int c) {
        double riseB = points.z(b) - points.z(a);
        double riseC = points.z(c) - points.z(a);
        return (points.x(b) - points.x(a) - SLOPE_X * riseB) * (points.y(c) - points.y(a) - SLOPE_Y * riseC)
                - (points.y(b) - points.y(a) - SLOPE_Y * riseB) * (points.x(c) - points.x(a) - SLOPE_X * riseC);
    }

    /** {@code joined} has for each regular vertex a face that its earlier faces are joined to. Mostly the three are the same. */
    private void joinFace(int face, int[] joined, UnionFind sets, IntArrayList corners) {
        int a = surface.vertex(face, 0);
        int b = surface.vertex(face, 1);
        int c = surface.vertex(face, 2);
        int host = Math.max(joined[a], Math.max(joined[b], joined[c]));
        if (host == NO_FACE) {
            host = face;
        } else if ((differs(joined[a], host) | differs(joined[b], host) | differs(joined[c], host)) == 0) {
            link(face, host, sets);
        } else {
            link(face, joined[a], sets);
            link(face, joined[b], sets);
            link(face, joined[c], sets);
            host = sets.root(face);
        }
        joined[a] = host | irregular[a];
        joined[b] = host | irregular[b];
        joined[c] = host | irregular[c];
        if (irregular[a] + irregular[b] + irregular[c] < NO_FACE) {
            for (int k = 0; k < 3; k++) {
                int corner = TriangleMesh.corner(face, k);
                if ((irregular[surface.vertex(corner)] & irregular[surface.after(corner)]) != 0) {
                    corners.add(corner);
                }
            }
        }
    }

    /** Zero if the face is the host, or none. */
    private static int differs(int face, int host) {
        return (face ^ host) & ~(face >> 31);
    }

    private void link(int face, int other, UnionFind sets) {
        if (other != NO_FACE) {
            sets.join(face, other, away[face] != away[other]);
        }
    }
}
