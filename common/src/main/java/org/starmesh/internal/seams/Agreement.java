package org.starmesh.internal.seams;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.starmesh.internal.draft.Draft;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.draft.Fragment;
import org.starmesh.internal.draft.Sheet;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.shards.Addressed;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Task;
import org.starmesh.internal.surface.FaceIndex;
import org.starmesh.internal.surface.Surface;

/**
 * One round of talks between the cells. A face stays only if all owners of its points hold it, so the faces at any point
 * are among those that its owner made. Two faces can only cross inside some cell's box, and that cell hears of both, and
 * tests any that it has not seen before.
 */
final class Agreement {
    private final Draft draft;
    private final Edit edit;

    /** The faces in the cell's box that all their owners hold, those of the draft that are all its own aside. */
    private final Fragment standing;

    private final LongOpenHashSet hashes = new LongOpenHashSet();

    /** Faces that the sender holds, or wants removed. */
    record Notice(Fragment faces, boolean veto) implements Serializable {}

    static void announce(Edit edit, Grid grid, Task.Outbox<Notice> outbox) {
        Addressed held = new Addressed();
        IntArrayList near = new IntArrayList();
        for (int face = 0; face < edit.seam().size(); face++) {
            grid.touching(edit.seam().box(face), near);
            for (int i = 0; i < near.size(); i++) {
                held.add(near.getInt(i), face);
            }
        }
        Letter.postAll(held.letters(faces -> new Notice(edit.seam().select(faces), false)), outbox);
        Letter.postAll(
                edit.vetoed()
                        .byOwner()
                        .letters(faces -> new Notice(edit.vetoed().select(faces), true)),
                outbox);
    }

    Agreement(Draft draft, Edit edit, List<Notice> notices) {
        this.draft = draft;
        this.edit = edit;
        Fragment held = gather(notices, false);
        Fragment vetoed = gather(notices, true);
        Long2IntOpenHashMap votes = new Long2IntOpenHashMap();
        for (int face = 0; face < vetoed.size(); face++) {
            votes.put(vetoed.hash(face), Integer.MIN_VALUE);
        }
        Fragment added = edit.added();
        int firstAdded = draft.doubts().length;
        standing = Fragment.concat(List.of(
                held.filter(face -> votes.addTo(held.hash(face), 1) + 1 == held.owners(face).length),
                added.filter(face ->
                        added.owners(face).length == 1 && !edit.removed().get(firstAdded + face))));
        for (int face = 0; face < standing.size(); face++) {
            hashes.add(standing.hash(face));
        }
    }

    private static Fragment gather(List<Notice> notices, boolean veto) {
        return Fragment.concat(notices.stream()
                .filter(notice -> notice.veto == veto)
                .map(Notice::faces)
                .toList());
    }

    Edit result() {
        Fragment lost = edit.seam().filter(face -> !hashes.contains(edit.seam().hash(face)));
        Fragment unseen = standing.filter(face -> Arrays.binarySearch(edit.cleared(), standing.hash(face)) < 0);
        if (lost.size() == 0 && unseen.size() == 0) {
            return edit.checked(hashes.longStream().sorted().toArray(), Fragment.EMPTY, false);
        }
        Sheet sheet = new Sheet(draft, edit, standing.filter(face -> !standing.touches(face, edit.cell())));
        Surface surface = sheet.surface();
        IntArrayList removed = new IntArrayList();
        for (int face = 0; face < lost.size(); face++) {
            removed.add(sheet.find(lost, face));
            surface.remove(removed.topInt());
        }
        Fragment crossing = unseen.size() == 0 ? unseen : removeCrossing(sheet, unseen, removed);
        Edit next = sheet.without(removed);
        return next.checked(
                IntStream.range(0, standing.size())
                        .filter(face -> sheet.find(standing, face) != Surface.NONE)
                        .mapToLong(standing::hash)
                        .sorted()
                        .toArray(),
                crossing.filter(face -> !crossing.touches(face, edit.cell())),
                next.news());
    }

    private static Fragment removeCrossing(Sheet sheet, Fragment suspects, IntArrayList removed) {
        Surface surface = sheet.surface();
        FaceIndex index = new FaceIndex(surface);
        IntArrayList crossing = new IntArrayList();
        for (int suspect = 0; suspect < suspects.size(); suspect++) {
            int face = sheet.find(suspects, suspect);
            if (index.crosses(
                    surface.vertex(3 * face), surface.vertex(3 * face + 1), surface.vertex(3 * face + 2), face)) {
                surface.remove(face);
                removed.add(face);
                crossing.add(suspect);
            }
        }
        return suspects.select(crossing.toIntArray());
    }
}
