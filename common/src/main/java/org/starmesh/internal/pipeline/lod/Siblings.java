package org.starmesh.internal.pipeline.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import org.starmesh.internal.base.geometry.Box;

/** Groups the meshes of a level into those of the next, and likewise the shards that hold them. They come in the order of a k-d tree, so a group is a run of them. */
final class Siblings {
    /** A viewer loads a tile's children together. */
    static final int MAX_CHILDREN = 16;

    private Siblings() {}

    /** Where each group starts, and then the number of meshes. No group of several has over {@code maxFaces}. */
    static int[] starts(List<LodFigures> meshes, int maxFaces) {
        IntArrayList starts = new IntArrayList();
        split(meshes, 0, meshes.size(), maxFaces, starts);
        starts.add(meshes.size());
        return starts.toIntArray();
    }

    private static void split(List<LodFigures> meshes, int from, int to, int maxFaces, IntArrayList starts) {
        long faces =
                meshes.subList(from, to).stream().mapToLong(LodFigures::faces).sum();
        if (to - from == 1 || (to - from <= MAX_CHILDREN && faces <= maxFaces)) {
            starts.add(from);
            return;
        }
        int cut = bestCut(meshes, from, to);
        split(meshes, from, cut, maxFaces, starts);
        split(meshes, cut, to, maxFaces, starts);
    }

    /** The cut that leaves the smallest boxes, as in the surface area heuristic. An eighth stays on each side, to bound the depth. */
    private static int bestCut(List<LodFigures> meshes, int from, int to) {
        double[] costs = new double[to - from + 1];
        Box before = Box.EMPTY;
        Box after = Box.EMPTY;
        for (int count = 1; count < to - from; count++) {
            before = before.with(meshes.get(from + count - 1).box());
            after = after.with(meshes.get(to - count).box());
            costs[count] += count * before.diagonal() * before.diagonal();
            costs[to - from - count] += count * after.diagonal() * after.diagonal();
        }
        int margin = Math.max(1, (to - from) / 8);
        int best = margin;
        for (int count = margin; count <= to - from - margin; count++) {
            best = costs[count] < costs[best] ? count : best;
        }
        return from + best;
    }
}
