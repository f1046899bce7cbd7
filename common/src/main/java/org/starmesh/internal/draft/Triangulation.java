package org.starmesh.internal.draft;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.starmesh.internal.front.Creases;
import org.starmesh.internal.front.Front;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.holes.Holes;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.stars.Sites;
import org.starmesh.internal.stars.Stars;
import org.starmesh.internal.surface.FaceIndex;
import org.starmesh.internal.surface.Pinches;
import org.starmesh.internal.surface.Surface;
import org.starmesh.internal.winding.Patches;

/** The method on one set of points: stars, front, twists and holes. The result is valid but for its winding. */
final class Triangulation {
    private Triangulation() {}

    /** A {@code tiny} cloud may have no flat neighbourhood to start from, and then starts from any triangle agreed on. */
    static Surface of(Sites sites, JobOptions options, boolean tiny) {
        Surface surface = agreed(sites, options.maxEdge(), tiny);
        Front front = new Front(sites, surface, options.maxEdge());
        Pinches pinches = new Pinches(surface);
        front.grow(surface.openVertices(), true);
        front.grow(surface.verticesOf(pinches.mendAll(vertex -> true)), false);
        IntArrayList cut = new Patches(surface, new int[0], (a, b, c) -> true, false).cutPlainTwists();
        pinches.mend(surface.verticesOf(cut), vertex -> true, cut);
        front.grow(surface.verticesOf(cut), false);
        FaceIndex index = new FaceIndex(surface);
        new Holes(index, vertex -> true, options).mend(surface.openVertices());
        new Creases(sites, index, options.maxEdge()).sharpen();
        return surface;
    }

    private static Surface agreed(Sites sites, double maxEdge, boolean tiny) {
        Stars stars = new Stars(sites);
        IntArrayList voted = stars.vote(false);
        int[] corners = (voted.isEmpty() && tiny ? stars.vote(true) : voted).toIntArray();
        byte[] doubts = new byte[corners.length / 3];
        for (int corner = 0; corner < corners.length && maxEdge < Double.POSITIVE_INFINITY; corner++) {
            int next = corner % 3 == 2 ? corner - 2 : corner + 1;
            if (Vec.between(sites.points(), corners[corner], corners[next]).length() > maxEdge) {
                doubts[corner / 3] = ~Surface.AGREED;
            }
        }
        return new Surface(sites.points(), corners, doubts);
    }
}
