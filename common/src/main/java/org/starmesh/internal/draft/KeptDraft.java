package org.starmesh.internal.draft;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.starmesh.internal.grid.Cell;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.grid.Surroundings;
import org.starmesh.internal.memo.Memo;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.points.PointBlock;

/**
 * A draft that can serve a later run, in which the same points may have other ids.
 *
 * @param draft without the cell's own points
 * @param haloIds the ids that the halo had when it was made
 */
public record KeptDraft(Draft draft, long[] haloIds) implements Serializable {
    /** What {@link Drafter#draft} gives. */
    public static Draft recall(Surroundings around, Grid grid, JobOptions options, boolean tiny, Memo memo) {
        if (!memo.keeps()) {
            return Drafter.draft(around, grid, options, tiny);
        }
        Cell cell = around.cell();
        KeptDraft kept = memo.recall(
                cell.number(),
                () -> around.key("draft").add(grid.bounds(cell.number())).add(tiny ? 1 : 0),
                KeptDraft.class,
                () -> new KeptDraft(
                        renamed(
                                Drafter.draft(around, grid, options, tiny),
                                cell.number(),
                                PointBlock.concat(List.of(), 0),
                                id -> id),
                        around.haloIds()));
        Long2LongOpenHashMap halo = new Long2LongOpenHashMap(kept.haloIds, around.haloIds());
        int former = kept.draft.first().cell();
        return renamed(
                kept.draft,
                cell.number(),
                cell.points(),
                id -> Cell.owner(id) == former ? Cell.id(cell.number(), Cell.index(id)) : halo.get(id));
    }

    private static Draft renamed(Draft draft, int cell, PointBlock points, LongUnaryOperator ids) {
        Edit edit = draft.first();
        Fragment seam = edit.seam();
        return new Draft(
                points,
                Arrays.stream(draft.foreignIds()).map(ids).toArray(),
                draft.foreign(),
                draft.corners(),
                draft.doubts(),
                draft.excuses(),
                draft.halo(),
                new Edit(
                        cell,
                        edit.removed(),
                        edit.added(),
                        new Fragment(Arrays.stream(seam.ids()).map(ids).toArray(), seam.points(), seam.doubts()),
                        edit.vetoed(),
                        edit.cleared(),
                        edit.open(),
                        edit.news()));
    }
}
