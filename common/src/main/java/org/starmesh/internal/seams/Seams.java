package org.starmesh.internal.seams;

import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.draft.Draft;
import org.starmesh.internal.draft.Edit;
import org.starmesh.internal.draft.Fragment;
import org.starmesh.internal.draft.Sheet;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.holes.Holes;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.shards.Kept;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Shards;
import org.starmesh.internal.shards.Task;
import org.starmesh.internal.surface.FaceIndex;

/** The drafts of all cells and their latest edits. Each step leaves the faces valid across the cells, but for winding. */
public final class Seams {
    private final Shards<Draft> drafts;
    private final Grid grid;
    private final Kept kept;
    private Shards<Edit> edits;
    private boolean open;
    private boolean scarred;

    /** Brings kept drafts to agree. */
    public Seams(Shards<Draft> drafts, Grid grid, Kept kept) {
        this.drafts = drafts;
        this.grid = grid;
        this.kept = kept;
        edits = kept.add(drafts.map(Draft::first));
        settle(hasNews());
    }

    private record Status(boolean news, boolean open, boolean scarred) implements Serializable {}

    private boolean hasNews() {
        List<Status> all = edits.map(edit ->
                        new Status(edit.news(), edit.open(), !edit.removed().isEmpty()))
                .collect();
        scarred = all.stream().anyMatch(Status::scarred);
        open = all.stream().anyMatch(Status::open);
        return all.stream().anyMatch(Status::news);
    }

    private boolean replace(Shards<Edit> next) {
        Shards<Edit> old = edits;
        edits = kept.add(next);
        boolean news = hasNews();
        kept.release(old);
        return news;
    }

    /** Every round but the last removes a face, so the rounds end. */
    private void settle(boolean needed) {
        Grid cells = grid;
        for (boolean news = needed && cells.cells() > 1; news; ) {
            Shards<Shards.Inbox<Agreement.Notice>> notices =
                    edits.send(cells.cells(), (edit, outbox) -> Agreement.announce(edit, cells, outbox));
            news = replace(
                    with(notices, (draft, edit, inbox) -> new Agreement(draft, edit, inbox.messages()).result()));
        }
    }

    /** Fills the gaps that no cell could see whole, and those that the cells' disagreements have left. */
    public void mend(JobOptions options) {
        Grid cells = grid;
        if (scarred) {
            change(drafts.zip(
                    edits, (draft, edit) -> edit.removed().isEmpty() ? edit : mendInside(draft, edit, options)));
        }
        if (!open || cells.cells() == 1) {
            return;
        }
        Shards<List<Letter<Rim>>> rims = drafts.zip(
                edits, (draft, edit) -> edit.open() ? Rim.of(new Sheet(draft, edit), cells, options) : List.of());
        Shards<Fragment> fillings = with(
                rims.<Rim>send(cells.cells(), Letter::postAll),
                (draft, edit, inbox) -> edit.open() && !inbox.messages().isEmpty()
                        ? Rim.fill(draft, edit, inbox.messages(), options)
                        : Fragment.EMPTY);
        Shards<Shards.Inbox<Fragment>> added = fillings.send(
                cells.cells(), (faces, outbox) -> Letter.postAll(faces.byOwner().letters(faces::select), outbox));
        change(edits.zip(added, (edit, inbox) -> edit.adding(Fragment.concat(inbox.messages()))));
    }

    private static Edit mendInside(Draft draft, Edit edit, JobOptions options) {
        Sheet sheet = new Sheet(draft, edit);
        new Holes(new FaceIndex(sheet.surface()), sheet::owns, options).mend(sheet.scars());
        return sheet.edited();
    }

    /** Takes new edits, and brings the cells to agree again. */
    public void change(Shards<Edit> next) {
        settle(replace(next));
    }

    /** Work on a cell's draft, its edit and one more value. */
    @FunctionalInterface
    public interface Step<V, R> extends Serializable {
        R apply(Draft draft, Edit edit, V value);
    }

    private record Both<V>(Edit edit, V value) {}

    public <V, R> Shards<R> with(Shards<V> values, Step<V, R> step) {
        Shards<Both<V>> pairs = edits.zip(values, Both::new);
        return drafts.zip(pairs, (draft, both) -> step.apply(draft, both.edit, both.value));
    }

    public <R> Shards<R> map(Task.Pair<Draft, Edit, R> task) {
        return drafts.zip(edits, task);
    }

    public int cells() {
        return grid.cells();
    }
}
