package org.starmesh.internal.pipeline.orient;

import java.util.Set;
import org.starmesh.internal.base.points.PointSchema;
import org.starmesh.internal.flow.CachedShards;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Message;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.join.Join;
import org.starmesh.internal.pipeline.model.JobContext;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.triangulate.CellEdits;
import org.starmesh.internal.pipeline.triangulate.EditableCellMesh;
import org.starmesh.internal.pipeline.triangulate.PartitionedMesh;

/** Winds the faces of each part one way. A twist, as in a Moebius strip, makes that impossible, so it is cut first. */
public final class Orient {
    private record Decided(SeamLinks links, PartDecision decision) {}

    private Orient() {}

    public static OrientedMesh run(PartitionedMesh joined, JobContext job) {
        PointSchema schema = job.schema();
        JobOptions options = job.options();
        CachedShards cache = job.cache();
        Memo memo = joined.memo();
        int cells = joined.cells();
        PartitionedMesh mesh = joined;
        for (int round = 0; ; round++) {
            boolean first = round == 0;
            Shards<CellPatches> patches =
                    cache.add(mesh.map((cell, edits) -> CellPatches.of(cell, edits, schema, options, !first, memo)));
            Shards<SeamLinks> links = patches.zip(
                    patches.<CellPatches.Contacts>send(
                            cells, (cell, outbox) -> Message.postAll(cell.contacts(), outbox)),
                    (cell, inbox) -> SeamLinks.of(cell, inbox.messages()));
            PartTree parts = PartTree.of(links.map(SeamLinks::graph), mesh.grid(), first, cache);
            Shards<Decided> decided = links.zip(parts.decisions(), Decided::new);
            if (!parts.outcome().twisted()) {
                Set<Long> cavities = parts.outcome().rule().mayHaveCavities()
                        ? Cavities.find(mesh, decided.map(cell -> cell.links.shells(cell.decision)))
                        : Set.of();
                return new OrientedMesh(
                        mesh, cache.add(decided.map(cell -> cell.links.facing(cell.decision, cavities))));
            }
            if (round == job.maxRounds()) {
                throw new IllegalStateException("a twist is left although no face was added since the last cut");
            }
            Shards<CellEdits> cuts = mesh.zip(
                    decided, (cell, edits, it) -> it.links.cut(new EditableCellMesh(cell, edits), it.decision));
            mesh = Join.apply(mesh, cuts, job);
            // A cut removes every twist, and only a filling can make a new one. So the last cut stays open.
            if (first && round + 1 < job.maxRounds()) {
                mesh = Join.fillHoles(mesh, job);
            }
            cache.release(patches);
            parts.release(cache);
        }
    }
}
