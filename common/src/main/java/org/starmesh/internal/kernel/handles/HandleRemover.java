package org.starmesh.internal.kernel.handles;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.starmesh.internal.base.geometry.PointHash;
import org.starmesh.internal.base.mesh.FaceIndex;
import org.starmesh.internal.base.mesh.NonManifoldVertices;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.base.mesh.UnionFind;
import org.starmesh.internal.kernel.holes.HoleFiller;
import org.starmesh.internal.kernel.holes.HoleLimits;

/**
 * Removes false handles. Such a handle is a neck with a short loop round it, and the mesh widens on both sides of the neck.
 * The mesh is cut along the loop, and both sides are filled. A pipe or a railing stays, since it keeps its width.
 */
public final class HandleRemover {
    /** In edges: the longest loop round a false handle. Such a neck is about three spacings wide. */
    private static final int MAX_LOOP_EDGES = 10;

    /** In edges: a search from a seed beside a loop gets round it at this depth. */
    private static final int SEARCH_DEPTH = MAX_LOOP_EDGES / 2 + 1;

    /** In edges: how far the two sides of a loop are followed until they meet. It must be less than a halo. */
    private static final int MAX_DETOUR = 14;

    /** In edges: a side that has not widened at this distance from the loop is a pipe. */
    private static final int PIPE_LENGTH = 5;

    /** A pipe's ring has up to this many times the vertices of the loop, since a ring zigzags. */
    private static final double PIPE_RING = 1.6;

    /** Cuts that touch must wait for the next round. Few are left after this many. */
    private static final int MAX_ROUNDS = 2;

    private final TriangleMesh mesh;
    private final HoleFiller holes;
    private final Rings rings;

    private HandleRemover(FaceIndex index, HoleLimits limits) {
        mesh = index.surface();
        holes = new HoleFiller(index, vertex -> true, limits);
        rings = new Rings(mesh);
    }

    /** The mesh must be manifold. It is left alone if the limits would keep the cuts from being filled. */
    public static void remove(FaceIndex index, HoleLimits limits) {
        if (HoleFiller.mostEdges(limits) < 2 * MAX_LOOP_EDGES) {
            return;
        }
        HandleRemover remover = new HandleRemover(index, limits);
        IntArrayList suspects = remover.bentVertices();
        for (int round = 0; round < MAX_ROUNDS && !suspects.isEmpty(); round++) {
            suspects = remover.removeNear(remover.seeds(suspects));
        }
    }

    /** Every neck has faces that bend, or that fill a hole. */
    private IntArrayList bentVertices() {
        IntArrayList faces = new IntArrayList();
        for (int face = 0; face < mesh.faces(); face++) {
            if (mesh.has(face) && mesh.penalty(face) >= TriangleMesh.BENT) {
                faces.add(face);
            }
        }
        return mesh.verticesOf(faces);
    }

    /** The suspects with a lesser hash than all suspects beside them: about one in seven. */
    private int[] seeds(IntArrayList suspects) {
        BitSet marked = new BitSet();
        suspects.forEach((int vertex) -> marked.set(vertex));
        return marked.stream()
                .filter(vertex -> {
                    long hash = PointHash.of(mesh.points(), vertex);
                    for (int at = mesh.firstCorner(vertex); at != TriangleMesh.NONE; at = mesh.nextCorner(at)) {
                        if ((marked.get(mesh.after(at)) && PointHash.of(mesh.points(), mesh.after(at)) < hash)
                                || (marked.get(mesh.before(at))
                                        && PointHash.of(mesh.points(), mesh.before(at)) < hash)) {
                            return false;
                        }
                    }
                    return true;
                })
                .toArray();
    }

    /** Cuts the false handles near some vertices, shortest loop first, and returns the vertices at the cuts. */
    private IntArrayList removeNear(int[] seeds) {
        IntArrayList removed = new IntArrayList();
        BitSet touched = new BitSet();
        NonManifoldVertices nonManifold = new NonManifoldVertices(mesh);
        for (int[] loop : loopsNear(seeds)) {
            if (Arrays.stream(loop).noneMatch(touched::get) && isFalseHandle(loop)) {
                IntArrayList faces = cut(loop);
                nonManifold.repair(mesh.verticesOf(faces), vertex -> true, faces);
                mesh.verticesOf(faces).forEach((int vertex) -> touched.set(vertex));
                removed.addAll(faces);
            }
        }
        IntArrayList border = mesh.verticesOf(removed);
        holes.fillOrWiden(border);
        return border;
    }

    private List<int[]> loopsNear(int[] seeds) {
        LabelledEdges edges = LabelledEdges.around(mesh, seeds, MAX_LOOP_EDGES / 2 + MAX_DETOUR);
        ShortLoops search = new ShortLoops(mesh.points(), edges);
        List<int[]> loops = new ArrayList<>();
        for (int seed : seeds) {
            int[] loop = search.near(seed, SEARCH_DEPTH);
            if (loop.length > 0 && loop.length <= MAX_LOOP_EDGES) {
                loops.add(loop);
            }
        }
        loops.sort((one, other) -> ShortLoops.compare(mesh.points(), one, other));
        List<int[]> distinct = new ArrayList<>();
        for (int[] loop : loops) {
            if (distinct.isEmpty() || ShortLoops.compare(mesh.points(), loop, distinct.get(distinct.size() - 1)) != 0) {
                distinct.add(loop);
            }
        }
        return distinct;
    }

    /** Whether the mesh on the two sides of a loop meets again nearby, and neither side is a pipe. */
    private boolean isFalseHandle(int[] loop) {
        rings.start(loop);
        rings.grow((from, to, fresh) -> {});
        // Each vertex beside the loop starts a side. Sides merge where they meet, and most do so at once.
        UnionFind sides = new UnionFind(rings.reached().size());
        IntArrayList origins = new IntArrayList();
        for (int place = 0; place < rings.reached().size(); place++) {
            origins.add(place);
        }
        for (int ring = 2; ring <= MAX_DETOUR; ring++) {
            rings.grow((from, to, fresh) -> {
                if (fresh) {
                    origins.add(origins.getInt(from));
                } else if (to >= loop.length) {
                    sides.join(origins.getInt(from), origins.getInt(to), false);
                }
            });
            Int2IntOpenHashMap widths = new Int2IntOpenHashMap();
            for (int place = rings.ringStart(); place < origins.size(); place++) {
                widths.addTo(sides.root(origins.getInt(place)), 1);
            }
            if (widths.size() <= 1) {
                return hasOneSide(sides, origins, loop.length);
            }
            if (ring == PIPE_LENGTH
                    && widths.values().intStream().anyMatch(width -> width <= PIPE_RING * loop.length)) {
                return false;
            }
        }
        return false;
    }

    /** Whether all but a few of the vertices that were reached lie on one side, so that a cut splits no part off. */
    private static boolean hasOneSide(UnionFind sides, IntArrayList origins, int loopEdges) {
        Int2IntOpenHashMap sizes = new Int2IntOpenHashMap();
        for (int place = loopEdges; place < origins.size(); place++) {
            sizes.addTo(sides.root(origins.getInt(place)), 1);
        }
        return origins.size() - loopEdges - sizes.values().intStream().max().orElse(0) < 3;
    }

    private IntArrayList cut(int[] loop) {
        IntArrayList faces = new IntArrayList();
        for (int i = 0; i < loop.length; i++) {
            int next = loop[(i + 1) % loop.length];
            for (int face; (face = mesh.faceOn(loop[i], next, TriangleMesh.NONE)) != TriangleMesh.NONE; ) {
                mesh.remove(face);
                faces.add(face);
            }
        }
        return faces;
    }
}
