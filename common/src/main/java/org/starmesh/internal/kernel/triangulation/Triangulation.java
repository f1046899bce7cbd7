package org.starmesh.internal.kernel.triangulation;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.mesh.FaceIndex;
import org.starmesh.internal.base.mesh.NonManifoldVertices;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.kernel.front.AdvancingFront;
import org.starmesh.internal.kernel.front.CreaseFlipper;
import org.starmesh.internal.kernel.handles.HandleRemover;
import org.starmesh.internal.kernel.holes.HoleFiller;
import org.starmesh.internal.kernel.holes.HoleLimits;
import org.starmesh.internal.kernel.stars.Sites;
import org.starmesh.internal.kernel.stars.Stars;
import org.starmesh.internal.kernel.winding.TwistCutter;

/** Meshes one set of points: stars, front, twists, holes and creases. The result is valid except for its winding. */
public final class Triangulation {
    /** The front adds its faces in no spatial order. If they are over this share, sorting them saves more than it costs. */
    private static final double SCATTERED_SHARE = 0.1;

    private Triangulation() {}

    /** A {@code tiny} cloud may have no flat neighbourhood to start from, and then starts from any triangle agreed on. */
    public static TriangleMesh of(Sites sites, HoleLimits limits, boolean tiny) {
        TriangleMesh surface = agreed(sites, limits.maxEdge(), tiny);
        int agreed = surface.faces();
        AdvancingFront front = new AdvancingFront(sites, surface, limits.maxEdge());
        NonManifoldVertices nonManifold = new NonManifoldVertices(surface);
        front.grow(surface.openVertices(), true);
        front.grow(surface.verticesOf(nonManifold.repairAll(vertex -> true)), false);
        if (surface.faces() - agreed > SCATTERED_SHARE * agreed) {
            surface.renumber();
        }
        IntArrayList cut = TwistCutter.cutWithinCell(surface);
        nonManifold.repair(surface.verticesOf(cut), vertex -> true, cut);
        front.grow(surface.verticesOf(cut), false);
        FaceIndex index = new FaceIndex(surface);
        byte[] grown = surface.penalties();
        HoleFiller holes = new HoleFiller(index, vertex -> true, limits);
        holes.fillOrWiden(surface.openVertices());
        HandleRemover.remove(index, limits);
        IntArrayList exposed = openedVertices(surface, grown);
        front.regrow(index, exposed);
        holes.fill(exposed, vertex -> true);
        new CreaseFlipper(sites, index, limits.maxEdge()).sharpen();
        return surface;
    }

    /** The open vertices of the faces that were removed since the mesh had these penalties. */
    private static IntArrayList openedVertices(TriangleMesh surface, byte[] before) {
        IntArrayList removed = new IntArrayList();
        for (int face = 0; face < before.length; face++) {
            if (before[face] >= 0 && !surface.has(face)) {
                removed.add(face);
            }
        }
        IntArrayList vertices = surface.verticesOf(removed);
        vertices.removeIf((int vertex) -> !surface.isOpen(vertex));
        return vertices;
    }

    private static TriangleMesh agreed(Sites sites, double maxEdge, boolean tiny) {
        IntArrayList voted = new Stars(sites, false).vote();
        int[] corners = (voted.isEmpty() && tiny ? new Stars(sites, true).vote() : voted).toIntArray();
        byte[] penalties = new byte[corners.length / 3];
        for (int corner = 0; corner < corners.length && maxEdge < Double.POSITIVE_INFINITY; corner++) {
            int next = corner % 3 == 2 ? corner - 2 : corner + 1;
            if (Vec.between(sites.points(), corners[corner], corners[next]).length() > maxEdge) {
                penalties[corner / 3] = ~TriangleMesh.AGREED;
            }
        }
        return new TriangleMesh(sites.points(), corners, penalties);
    }
}
