package org.starmesh.internal.seams;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.draft.Draft;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.draft.Fragment;
import org.starmesh.internal.draft.Sheet;
import org.starmesh.internal.geometry.Box;
import org.starmesh.internal.geometry.Vec;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.holes.Holes;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.surface.FaceIndex;
import org.starmesh.internal.surface.Surface;

/**
 * A stretch of open edges that leaves its cell at both ends, with every face at its points. The cell that owns a loop's
 * first point hears of all its stretches, and fills it.
 */
record Rim(long[] ids, Fragment faces) implements Serializable {
    /** Sends each stretch that is short enough for a gap to the cells that the rest of its loop could reach. */
    static List<Letter<Rim>> of(Sheet sheet, Grid grid, JobOptions options) {
        List<Letter<Rim>> letters = new ArrayList<>();
        Surface surface = sheet.surface();
        IntOpenHashSet seen = new IntOpenHashSet();
        IntArrayList ends = new IntArrayList();
        IntArrayList near = new IntArrayList();
        for (int start : surface.openVertices().intStream().filter(sheet::owns).toArray()) {
            surface.openEnds(start, ends);
            int outside = Math.max(ends.getInt(0), ends.getInt(1));
            if (sheet.owns(outside) || seen.contains(start)) {
                continue;
            }
            IntArrayList stretch = new IntArrayList();
            Box box = Box.of(sheet.points(), outside);
            double length = 0;
            for (int before = outside, vertex = start; ; ) {
                box = box.with(Box.of(sheet.points(), vertex));
                length += Vec.between(sheet.points(), before, vertex).length();
                if (!sheet.owns(vertex)) {
                    break;
                }
                stretch.add(vertex);
                surface.openEnds(vertex, ends);
                int next = ends.getInt(0) ^ ends.getInt(1) ^ before;
                before = vertex;
                vertex = next;
            }
            seen.add(stretch.topInt());
            int spare = Holes.mostEdges(options) - stretch.size();
            if (spare > 0) {
                // A loop winds and must come back, so it gets about a third of its remaining length away.
                grid.around(box, spare * length / (3 * stretch.size() + 3), near);
                near.rem(sheet.cell());
                Rim rim = along(sheet, stretch);
                near.forEach((int cell) -> letters.add(new Letter<>(cell, rim)));
            }
        }
        return letters;
    }

    private static Rim along(Sheet sheet, IntArrayList stretch) {
        Surface surface = sheet.surface();
        IntArrayList faces = new IntArrayList();
        for (int i = 0; i < stretch.size(); i++) {
            for (int at = surface.firstCorner(stretch.getInt(i)); at != Surface.NONE; at = surface.nextCorner(at)) {
                faces.add(at / 3);
            }
        }
        return new Rim(
                stretch.intStream().mapToLong(sheet::id).toArray(),
                sheet.fragment(faces.intStream().distinct().toArray()));
    }

    /** The faces that close the gaps which fall to this cell. */
    static Fragment fill(Draft draft, Edit edit, List<Rim> rims, JobOptions options) {
        Fragment heard = Fragment.concat(rims.stream().map(Rim::faces).toList());
        LongOpenHashSet seen = new LongOpenHashSet();
        Sheet sheet = new Sheet(
                draft, edit, heard.filter(face -> !heard.touches(face, edit.cell()) && seen.add(heard.hash(face))));
        BitSet known = new BitSet();
        known.set(0, sheet.own());
        rims.forEach(rim -> Arrays.stream(rim.ids).mapToInt(sheet::vertex).forEach(known::set));
        Surface surface = sheet.surface();
        int first = surface.faces();
        IntArrayList starts = surface.openVertices();
        starts.removeIf((int vertex) -> sheet.owns(vertex) || !known.get(vertex));
        new Holes(new FaceIndex(surface), known::get, options).fill(starts, sheet::owns);
        return sheet.fragment(IntStream.range(first, surface.faces()).toArray());
    }
}
