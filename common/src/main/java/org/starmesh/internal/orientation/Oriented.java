package org.starmesh.internal.orientation;

import java.io.Serializable;
import org.starmesh.internal.draft.Sheet;
import org.starmesh.internal.memo.Memo;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.points.PointSchema;
import org.starmesh.internal.seams.Seams;
import org.starmesh.internal.shards.Kept;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Shards;

/**
 * The way that every face looks.
 *
 * @param facings kept, for each cell
 * @param sharedParts the parts that are made of several patches
 */
public record Oriented(Shards<Facing> facings, long sharedParts) {

    private record Outcome(long parts, boolean twisted) implements Serializable {}

    private record Judged(Borders borders, Parts.Verdict verdict) {}

    /** Twists are cut, and the gaps that this leaves are filled. After that the faces can wind one way. */
    public static Oriented of(Seams seams, PointSchema schema, JobOptions options, Kept kept, Memo memo) {
        for (int round = 0; ; round++) {
            boolean first = round == 0;
            Shards<Patchwork> patchworks =
                    kept.add(seams.map((draft, edit) -> Patchwork.of(draft, edit, schema, options, !first, memo)));
            Shards<Borders> borders = patchworks.zip(
                    patchworks.<Patchwork.Contacts>send(
                            seams.cells(), (cell, outbox) -> Letter.postAll(cell.contacts(), outbox)),
                    (cell, inbox) -> Borders.of(cell, inbox.messages()));
            Shards<Parts> parts =
                    kept.add(borders.<Parts.Report>send(1, (cell, outbox) -> outbox.post(0, cell.report()))
                            .map(inbox -> Parts.of(inbox.messages(), first)));
            Outcome outcome = parts.map(all -> new Outcome(all.count(), all.twisted()))
                    .collect()
                    .get(0);
            Shards<Judged> judged = borders.zip(
                    parts.<Parts.Verdict>send(seams.cells(), (all, outbox) -> Letter.postAll(all.verdicts(), outbox)),
                    (cell, inbox) -> new Judged(cell, inbox.messages().get(0)));
            if (!outcome.twisted) {
                return new Oriented(kept.add(judged.map(cell -> cell.borders.facing(cell.verdict))), outcome.parts);
            }
            seams.change(
                    seams.with(judged, (draft, edit, cell) -> cell.borders.cut(new Sheet(draft, edit), cell.verdict)));
            if (first) {
                seams.mend(options);
            }
            kept.release(patchworks);
            kept.release(parts);
        }
    }
}
