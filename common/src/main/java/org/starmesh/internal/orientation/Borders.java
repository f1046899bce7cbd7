package org.starmesh.internal.orientation;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.draft.Sheet;
import org.starmesh.internal.grid.Cell;
import org.starmesh.internal.surface.Surface;
import org.starmesh.internal.winding.Link;
import org.starmesh.internal.winding.Patches;

/**
 * A cell's patches and what they touch in lower cells.
 *
 * @param faces for each link, the shared faces that make it
 */
record Borders(Patchwork patchwork, Map<Link, IntArrayList> faces) implements Serializable {
    /** Takes the contacts that the cell has been sent, its own among them. */
    static Borders of(Patchwork patchwork, List<Patchwork.Contacts> heard) {
        Map<Link, IntArrayList> faces = new LinkedHashMap<>();
        for (Patchwork.Contacts own : heard) {
            if (own.cell() != patchwork.cell()) {
                continue;
            }
            Long2IntOpenHashMap places = new Long2IntOpenHashMap(
                    own.hashes(), IntStream.range(0, own.hashes().length).toArray());
            for (Patchwork.Contacts other : heard) {
                for (int i = 0; i < other.hashes().length && other.cell() < own.cell(); i++) {
                    int place = places.get(other.hashes()[i]);
                    Link link = new Link(
                            Cell.id(other.cell(), other.patches()[i]),
                            Cell.id(own.cell(), own.patches()[place]),
                            other.rising().get(i) != own.rising().get(place),
                            0,
                            0);
                    faces.computeIfAbsent(link, unused -> new IntArrayList())
                            .add(patchwork.seamFaces()[place]);
                }
            }
        }
        return new Borders(patchwork, faces);
    }

    Parts.Report report() {
        int[] loose = patchwork.loose().stream().toArray();
        return new Parts.Report(
                patchwork.cell(),
                loose,
                Arrays.stream(loose).mapToObj(patchwork.evidence()::get).toList(),
                Stream.concat(faces.keySet().stream(), patchwork.links().stream())
                        .toList(),
                patchwork.twisted(),
                patchwork.census());
    }

    /** Removes the faces at which the parts are twisted. */
    Edit cut(Sheet sheet, Parts.Verdict verdict) {
        Surface surface = sheet.surface();
        BitSet turnedPatches = new BitSet();
        int[] loose = patchwork.loose().stream().toArray();
        verdict.turned().stream().forEach(i -> turnedPatches.set(loose[i]));
        int[] patches = patchwork.patches();
        IntPredicate turned = face -> patchwork.turned().get(face) ^ turnedPatches.get(patches[face]);
        IntArrayList removed = Patches.cut(
                surface,
                patchwork.suspects(),
                (face, other, opposed) -> opposed ^ turned.test(face) ^ turned.test(other));
        for (Link link : verdict.broken()) {
            for (int face : faces.getOrDefault(link, new IntArrayList()).toIntArray()) {
                if (surface.has(face)) {
                    surface.remove(face);
                    removed.add(face);
                }
            }
        }
        return sheet.without(removed);
    }

    Facing facing(Parts.Verdict verdict) {
        int[] runs = patchwork.runs();
        Census.Fate[] fates = new Census.Fate[patchwork.evidence().size()];
        BitSet over = new BitSet();
        int parts = 0;
        for (int patch = 0, loose = 0; patch < fates.length; patch++) {
            if (patchwork.loose().get(patch)) {
                over.set(patch, verdict.turned().get(loose));
                fates[patch] = verdict.fates().get(loose++);
            } else {
                fates[patch] = verdict.census().fate(patchwork.evidence().get(patch));
                parts += fates[patch] == Census.Fate.DROP ? 0 : 1;
            }
        }
        BitSet turned = (BitSet) patchwork.turned().clone();
        BitSet dropped = new BitSet();
        for (int at = 0; at < runs.length; at += 2) {
            int end = at + 2 < runs.length ? runs[at + 2] : patchwork.faces();
            Census.Fate fate = fates[runs[at + 1]];
            if (fate == Census.Fate.DROP) {
                dropped.set(runs[at], end);
            } else if (over.get(runs[at + 1]) ^ (fate == Census.Fate.TURN)) {
                turned.flip(runs[at], end);
            }
        }
        return new Facing(turned, dropped, parts);
    }
}
