package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.base.geometry.Box;

/**
 * What stands for a range of leaf tiles at one level.
 *
 * <p>Neighbours at one level have the same border. A <em>skirt</em> is a strip of faces between the border at one level and
 * the border at the level below. It closes the gap to a neighbour that a viewer shows in more detail.
 *
 * @param border the two vertices of each edge that another tile may have too
 * @param skirts from this level downwards; none for a leaf
 * @param box around this mesh and all that it was made from
 * @param error a bound on the distance from this mesh to the leaves' part of the full mesh, and back
 */
public record LodMesh(
        int firstLeaf, int lastLeaf, LodSurface surface, int[] border, List<LodSurface> skirts, Box box, double error)
        implements Serializable {
    /** Each further skirt doubles their faces, and halves the gap that is left beside a much finer neighbour. */
    private static final int MAX_SKIRTS = 3;

    /**
     * Neighbours of one level, above the leaves and in their order, as one mesh.
     *
     * @param skirtFaces the most faces that skirts may have together; the first is kept whatever its size
     */
    public static LodMesh merge(List<LodMesh> parts, int skirtFaces) {
        int first = parts.get(0).firstLeaf;
        int last = parts.get(parts.size() - 1).lastLeaf;
        IntArrayList border = new IntArrayList();
        int offset = 0;
        Box box = Box.EMPTY;
        double error = 0;
        for (LodMesh part : parts) {
            for (int vertex : sharedEdges(part.border, part.surface.vertices(), first, last)) {
                border.add(offset + vertex);
            }
            offset += part.surface.vertices().size();
            box = box.with(part.box);
            error = Math.max(error, part.error);
        }
        List<LodSurface> skirts = new ArrayList<>();
        int depths = parts.stream().mapToInt(part -> part.skirts.size()).max().orElseThrow();
        for (int depth = 0, faces = 0; depth < Math.min(depths, MAX_SKIRTS); depth++) {
            List<LodSurface> strips = new ArrayList<>();
            for (LodMesh part : parts) {
                if (depth < part.skirts.size()) {
                    strips.add(part.skirts.get(depth).sharedBeyond(first, last));
                }
            }
            faces += strips.stream().mapToInt(LodSurface::faces).sum();
            if (depth > 0 && faces > skirtFaces) {
                break;
            }
            skirts.add(LodSurface.concat(strips));
        }
        LodSurface surface =
                LodSurface.concat(parts.stream().map(LodMesh::surface).toList());
        return new LodMesh(first, last, surface, border.toIntArray(), skirts, box, error);
    }

    private static int[] sharedEdges(int[] edges, LodVertices vertices, int firstLeaf, int lastLeaf) {
        IntArrayList shared = new IntArrayList();
        for (int at = 0; at < edges.length; at += 2) {
            if (vertices.isSharedBeyond(edges[at], firstLeaf, lastLeaf)
                    && vertices.isSharedBeyond(edges[at + 1], firstLeaf, lastLeaf)) {
                shared.addElements(shared.size(), edges, at, 2);
            }
        }
        return shared.toIntArray();
    }

    /** Adds the vertices that other tiles may have too. */
    public void sumShared(ClusterLattice lattice, ClusterSums sums) {
        LodVertices vertices = surface.vertices();
        shared().stream().forEach(vertex -> sums.add(lattice.key(vertices.place(vertex), true), vertices, vertex));
    }

    /** Only its border, without faces. It sums and joins as the whole mesh does. */
    public LodMesh outline() {
        int[] kept = shared().stream().toArray();
        int[] edges = IntStream.of(border)
                .map(vertex -> Arrays.binarySearch(kept, vertex))
                .toArray();
        LodSurface vertices = new LodSurface(surface.vertices().select(kept), new int[0]);
        return new LodMesh(firstLeaf, lastLeaf, vertices, edges, List.of(), box, error);
    }

    /** Until a leaf has {@linkplain #joined joined} its neighbours, all its open edges count as its border. */
    BitSet shared() {
        BitSet shared = new BitSet();
        IntStream.of(border).forEach(shared::set);
        for (int vertex = 0; vertex < surface.vertices().size(); vertex++) {
            if (surface.vertices().isSharedBeyond(vertex, firstLeaf, lastLeaf)) {
                shared.set(vertex);
            }
        }
        return shared;
    }

    /**
     * A leaf with rounded coordinates, which knows its true border and has the same normals there as its neighbours.
     *
     * @param totals what all leaves {@linkplain #sumShared summed} at level 0
     */
    public LodMesh joined(ClusterLattice lattice, ClusterSums totals) {
        LodVertices exact = surface.vertices();
        LodVertices vertices = LodVertices.concat(List.of(exact));
        shared().stream()
                .forEach(vertex ->
                        totals.describe(totals.find(lattice.key(exact.place(vertex), true)), vertices, vertex));
        float farthest = 0;
        for (int vertex = 0; vertex < vertices.size(); vertex++) {
            vertices.setPlace(vertex, lattice.rounded(exact.place(vertex)));
            vertices.growRadius(
                    vertex, vertices.place(vertex).minus(exact.place(vertex)).length());
            farthest = vertices.radius(vertex) > farthest ? vertices.radius(vertex) : farthest;
        }
        return new LodMesh(
                firstLeaf,
                lastLeaf,
                new LodSurface(vertices, surface.corners()),
                sharedEdges(border, vertices, firstLeaf, lastLeaf),
                skirts,
                vertices.box(),
                farthest);
    }

    /** The faces of the first skirt. */
    public int skirtFaces() {
        return skirts.isEmpty() ? 0 : skirts.get(0).faces();
    }

    /** What a viewer draws: a leaf as it is, and any other mesh with its skirts. */
    public LodSurface content() {
        if (skirts.isEmpty()) {
            return surface;
        }
        List<LodSurface> all = new ArrayList<>(List.of(surface));
        all.addAll(skirts);
        return LodSurface.concat(all).tidied();
    }
}
