package org.starmesh.internal.pipeline.tiles;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.base.points.BadInputException;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.clustering.BlockClusters;
import org.starmesh.internal.kernel.clustering.Cluster;
import org.starmesh.internal.kernel.clustering.ClusterPiece;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.pipeline.Progress;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.model.MeshSummary;
import org.starmesh.internal.pipeline.reduce.FullMesh;
import org.starmesh.internal.pipeline.reduce.Reduction;

/**
 * The stages after the full mesh: reduce it, merge its faces into a hierarchy of tiles, and reduce it again for each
 * coarser level, whose tiles keep their borders along its edges.
 */
public final class Tiler {
    /** The greatest cost of a merge. Points that reach the bound lie about half as far in the mean. */
    private static final double MERGE_LIMIT_IN_ERRORS = 0.5;

    /** A curved tile is a polygon of about six sides, which takes four faces. */
    private static final int FACES_PER_TILE = 4;

    /** The faces that a part, a hole or a handle takes however small it is. They must not drive the error up. */
    private static final int FACES_PER_FEATURE = 16;

    /** Every level is decimated anew, and the first pass gains the most. */
    private static final int OPTIMIZER_PASSES = 1;

    /** With a count, the blocks stop at so many clusters, which leaves the merge across blocks a choice. */
    private static final double LOCAL_CLUSTERS_PER_TILE = 2;

    private final FullMesh full;
    private final TileOptions options;
    private final Progress progress;
    private final Reduction reduction;

    /** As many as a block has points. A cluster takes under 1 kB while it is merged. */
    private final int clustersPerTask;

    private Tiler(FullMesh full, TileOptions options, Progress progress, Reduction reduction, int clustersPerTask) {
        this.clustersPerTask = clustersPerTask;
        this.full = full;
        this.options = options;
        this.progress = progress;
        this.reduction = reduction;
    }

    /**
     * Makes the tiles, by the options' count or else by the job's greatest error.
     *
     * @throws BadInputException if there would be too many, or fewer than the mesh has parts
     */
    public static Tiled tile(FullMesh full, JobOptions job, TileOptions options, Progress progress, int blockPoints) {
        MeshSummary mesh = full.summary();
        if (options.counted() && options.count() < mesh.parts()) {
            throw new BadInputException("the mesh has " + mesh.parts() + " separate parts, and each needs a tile;"
                    + " give a --count of at least that, or give --max-error");
        }
        progress.stage("reduce");
        Reduction reduction = Reduction.start(full, job, blockPoints);
        if (options.counted()) {
            reduction.toFaces(
                    (long) FACES_PER_TILE * options.count()
                            + FACES_PER_FEATURE * (mesh.parts() + mesh.holes() + mesh.genus()),
                    OPTIMIZER_PASSES);
        } else {
            reduction.toError(job.maxError(), OPTIMIZER_PASSES);
        }
        return new Tiler(full, options, progress, reduction, blockPoints).levels();
    }

    private Tiled levels() {
        progress.stage("cluster");
        double finest = reduction.bound();
        TileTable table = cluster(finest);
        Shards<TiledPoints> points = TiledPoints.of(reduction.blocks(), reduction.blockCount());
        Shards<TileSums> counts = points.map(TileSums::ofPoints);
        List<Level> levels = new ArrayList<>();
        for (int next = 1; next < options.levels(); next++) {
            double error = finest * (double) TileOptions.coarseness(next);
            TileTable above = coarsen(table, next, error);
            Level level = level(table, counts, above.parentsOf(table));
            levels.add(level);
            progress.stage("level " + next);
            retile(reduction.blocks(), above);
            reduction.toError(error, OPTIMIZER_PASSES);
            counts = level.tiles().map(TileSums::ofChildren);
            table = above;
        }
        levels.add(level(table, counts, table.noParents()));
        return new Tiled(levels, points, full.kept());
    }

    private Level level(TileTable table, Shards<TileSums> points, Shards<Int2IntOpenHashMap> parents) {
        Shards<Block> blocks = reduction.blocks();
        return new Level(
                reduction.finish(), blocks, table.rows(blocks.map(TileSums::ofFaces), points, parents), table.size());
    }

    /** Merges in the blocks and then across them, and gives the faces their finest tiles. */
    private TileTable cluster(double error) {
        double share = LOCAL_CLUSTERS_PER_TILE * options.count() / (double) reduction.faces();
        double limit = limit(error);
        Shards<BlockClusters> inBlocks =
                full.kept().add(reduction.blocks().map(block -> BlockClusters.of(block, limit, share)));
        Shards<List<Cluster>> clusters = inBlocks.map(BlockClusters::clusters);
        TileTable table = merge(clusters, clusters.map(List::size).collect(), 0, error);
        retile(reduction.blocks().zip(inBlocks, (block, own) -> block.withTiles(own.labels())), table);
        return table;
    }

    /** Reducing a mesh can shrink a border to a point, so each level finds the neighbours anew. */
    private TileTable coarsen(TileTable below, int level, double error) {
        Shards<List<ClusterPiece>> pieces = full.kept().add(reduction.blocks().map(ClusterPiece::of));
        TileTable table = merge(below.clusters(pieces), pieces.map(List::size).collect(), level, error);
        full.kept().release(pieces);
        return table;
    }

    private TileTable merge(Shards<List<Cluster>> clusters, List<Integer> sizes, int level, double error) {
        long fewest = options.count() / TileOptions.coarseness(level);
        return TileMerger.merge(clusters, sizes, limit(error), fewest, clustersPerTask, full.kept());
    }

    private double limit(double error) {
        return options.counted() ? Double.POSITIVE_INFINITY : MERGE_LIMIT_IN_ERRORS * error;
    }

    /** Replaces the labels that the table's tiles were merged from. */
    private void retile(Shards<Block> labelled, TileTable table) {
        reduction.retile(labelled.zip(
                table.tilesInBlocks(reduction.blockCount()),
                (block, tiles) -> block.withTiles(
                        Arrays.stream(block.mesh().tiles()).map(tiles::get).toArray())));
    }
}
