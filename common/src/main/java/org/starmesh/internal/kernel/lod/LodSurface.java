package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.base.geometry.Vec;

/**
 * Triangles for display. Above the leaves they need not form a manifold.
 *
 * @param corners three different indices into {@code vertices} for each face
 */
public record LodSurface(LodVertices vertices, int[] corners) implements Serializable {
    /** These faces, with only the vertices that they use. */
    static LodSurface compact(LodVertices vertices, int[] corners) {
        int[] numbers = new int[vertices.size()];
        Arrays.fill(numbers, -1);
        IntArrayList used = new IntArrayList();
        int[] renumbered = new int[corners.length];
        for (int at = 0; at < corners.length; at++) {
            if (numbers[corners[at]] < 0) {
                numbers[corners[at]] = used.size();
                used.add(corners[at]);
            }
            renumbered[at] = numbers[corners[at]];
        }
        return new LodSurface(vertices.select(used.toIntArray()), renumbered);
    }

    /** At least one surface, side by side. */
    public static LodSurface concat(List<LodSurface> parts) {
        IntArrayList corners =
                new IntArrayList(3 * parts.stream().mapToInt(LodSurface::faces).sum());
        int first = 0;
        for (LodSurface part : parts) {
            for (int corner : part.corners) {
                corners.add(first + corner);
            }
            first += part.vertices.size();
        }
        return new LodSurface(
                LodVertices.concat(parts.stream().map(LodSurface::vertices).toList()), corners.toIntArray());
    }

    public int faces() {
        return corners.length / 3;
    }

    /** The faces whose three vertices are also in a leaf outside this range. */
    LodSurface sharedBeyond(int firstLeaf, int lastLeaf) {
        IntArrayList kept = new IntArrayList();
        for (int at = 0; at < corners.length; at += 3) {
            if (vertices.isSharedBeyond(corners[at], firstLeaf, lastLeaf)
                    && vertices.isSharedBeyond(corners[at + 1], firstLeaf, lastLeaf)
                    && vertices.isSharedBeyond(corners[at + 2], firstLeaf, lastLeaf)) {
                kept.addElements(kept.size(), corners, at, 3);
            }
        }
        return compact(vertices, kept.toIntArray());
    }

    /**
     * With one vertex at each place, and each face wound to agree with its normals. Clustering turns a few faces over,
     * which a viewer would light from behind.
     */
    LodSurface tidied() {
        Long2IntOpenHashMap firsts = new Long2IntOpenHashMap(vertices.size());
        int[] welded = new int[vertices.size()];
        for (int vertex = 0; vertex < welded.length; vertex++) {
            long key = ClusterLattice.hash(vertices.place(vertex));
            firsts.putIfAbsent(key, vertex);
            welded[vertex] = firsts.get(key);
        }
        int[] tidy = corners.clone();
        for (int at = 0; at < tidy.length; at += 3) {
            int a = welded[tidy[at]];
            int b = welded[tidy[at + 1]];
            int c = welded[tidy[at + 2]];
            if (a != b && b != c && c != a) {
                Vec front = vertices.place(b)
                        .minus(vertices.place(a))
                        .cross(vertices.place(c).minus(vertices.place(a)));
                boolean turned =
                        front.dot(vertices.normal(a).plus(vertices.normal(b)).plus(vertices.normal(c))) < 0;
                tidy[at] = a;
                tidy[at + 1] = turned ? c : b;
                tidy[at + 2] = turned ? b : c;
            }
        }
        return compact(vertices, tidy);
    }
}
