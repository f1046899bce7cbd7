package org.starmesh.internal.reduce;

import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.finish.Finish;
import org.starmesh.internal.grid.Grid;
import org.starmesh.internal.mesh.JobOptions;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Kept;
import org.starmesh.internal.shards.Shards;

/**
 * Reduces a mesh in rounds. The blocks have a size of their own, so that the size of the cells does not show in the result.
 */
public final class Reduction {
    /** The points in a block, about. Larger blocks would have fewer borders, but fit no processor's cache. */
    public static final int BLOCK_POINTS = 250_000;

    /** A round that leaves a greater share of the faces is the last. */
    private static final double STALLED = 0.9;

    /** A face cannot outgrow a block, and with fewer faces than this, most of them lie on its border. */
    private static final int LEAST_BLOCK_FACES = 200;

    /** The first round cannot know which blocks need the most faces, so each keeps so many times an equal share. */
    private static final int HEADROOM = 8;

    /** Further passes of the polish would each save about 1% of the vertices. */
    private static final int POLISH = 4;

    private final FullMesh full;
    private final Kept kept;
    private final int blockPoints;
    private final int computedBytes;
    private final double maxEdge;
    private final PointBlock sample;
    private Shards<Block> blocks;
    private List<Shards<?>> stored;
    private List<Status> statuses = List.of();
    private int rounds;
    private double bound;

    private record Status(int faces, double limit) implements Serializable {}

    /** Frees the full mesh as soon as the first round has taken it over. */
    public Reduction(FullMesh full, JobOptions options, int blockPoints) {
        this.full = full;
        this.blockPoints = blockPoints;
        kept = full.kept();
        maxEdge = options.maxEdge();
        computedBytes = Finish.computedBytes(options);
        Intake intake = Intake.of(full, computedBytes, blockPoints);
        blocks = intake.cells();
        sample = intake.sample();
        stored = kept.all();
    }

    /** The mesh with as few vertices as can be found for the options' greatest error. */
    public static Reduced within(FullMesh full, JobOptions options, int blockPoints) {
        Reduction reduction = new Reduction(full, options, blockPoints);
        reduction.toError(options.maxError(), POLISH);
        return reduction.finish();
    }

    /** The blocks of the last round. Those of earlier calls stay kept. */
    public Shards<Block> blocks() {
        return blocks;
    }

    public int blockCount() {
        return statuses.size();
    }

    /** The distance from the mesh that points were last allowed. */
    public double bound() {
        return bound;
    }

    /** Goes on from the same faces in other tiles. */
    public void retile(Shards<Block> tiled) {
        blocks = tiled;
    }

    /** Removes what vertices it can while all points stay within a distance, and adds those that it must. */
    public void toError(double error, int polish) {
        bound = error;
        round(new Goal(error, 0, polish, true, maxEdge));
        long before = Long.MAX_VALUE;
        for (int done = 1; blockCount() > 1 && (done < Round.LEAST || faces() < STALLED * before); done++) {
            before = faces();
            round(new Goal(error, 0, polish, false, maxEdge));
        }
        stored = List.of();
    }

    /** Seeks the bound at which about so many faces remain. Their number falls about as the bound rises. */
    public void toFaces(long wanted) {
        int count = next().grid().cells();
        long faces = count == 1 ? wanted : Math.max(wanted, (long) LEAST_BLOCK_FACES * count);
        round(new Goal(Double.POSITIVE_INFINITY, Math.min(faces, HEADROOM * faces / count), 0, true, maxEdge));
        bound = statuses.stream().mapToDouble(Status::limit).max().orElseThrow();
        if (count == 1) {
            round(new Goal(bound, faces, 0, false, maxEdge));
        } else {
            double sum = statuses.stream()
                    .mapToDouble(block -> block.faces * block.limit)
                    .sum();
            // The faces on the borders are among those counted, so this aims short.
            bound = Math.max(bound, sum / (double) faces / 2);
            round(new Goal(bound, 0, 0, true, maxEdge));
            for (long before = Long.MAX_VALUE;
                    rounds < Round.LEAST || (faces() > 1.5 * faces && faces() < STALLED * before); ) {
                before = faces();
                double rise = Math.min(2, Math.max(1, (double) before / faces));
                bound *= rise;
                round(new Goal(bound, 0, 0, rise > 1, maxEdge));
            }
        }
        stored = List.of();
    }

    /** The mesh as it now is. */
    public Reduced finish() {
        return Reduced.of(blocks, blockCount(), full, bound);
    }

    private long faces() {
        return statuses.stream().mapToLong(Status::faces).sum();
    }

    private Round next() {
        return Round.of(rounds, sample, full.summary().vertices() + full.loose(), blockPoints);
    }

    private void round(Goal goal) {
        Round round = next();
        Grid grid = round.grid();
        int stride = full.summary().schema().stride();
        int blank = rounds == 0 && full.loose() > 0 ? computedBytes : 0;
        Shards<Block> dealt = blockCount() == 1 && grid.cells() == 1
                ? blocks
                : blocks.sized(round.blockPoints())
                        .<Piece>send(grid.cells(), (block, outbox) -> block.deal(grid, outbox))
                        .map(inbox -> Intake.completed(Block.of(inbox, grid, stride), blank));
        Shards<Reducer.Result> results = kept.add(dealt.map(block -> Reducer.reduce(block, goal, round)));
        statuses = results.map(result -> new Status(result.block().heldFaces().length, result.limit()))
                .collect();
        stored.forEach(kept::release);
        stored = List.of(results);
        blocks = results.map(Reducer.Result::block);
        rounds++;
    }
}
