package org.starmesh.internal.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.Dependency;
import org.apache.spark.NarrowDependency;
import org.apache.spark.rdd.RDD;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.flow.Memo;
import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.pipeline.model.JobContext;
import org.starmesh.internal.pipeline.model.JobOptions;
import org.starmesh.internal.pipeline.scatter.Scatter;
import org.starmesh.internal.pipeline.survey.Survey;
import org.starmesh.internal.pipeline.triangulate.PartitionedMesh;
import org.starmesh.internal.pipeline.triangulate.Triangulate;

class EditLineageTest {
    /** The longest chain of steps since a shuffle: what a task carries, and may have to compute again. */
    private static int depth(RDD<?> rdd) {
        int deepest = 0;
        for (int i = 0; i < rdd.dependencies().size(); i++) {
            Dependency<?> parent = rdd.dependencies().apply(i);
            deepest = Math.max(deepest, parent instanceof NarrowDependency ? depth(parent.rdd()) : 0);
        }
        return deepest + 1;
    }

    @Test
    void theLineageOfTheEditsDoesNotGrowWithTheRounds() {
        JobContext job = new JobContext(Shape.SPHERE.schema(), JobOptions.DEFAULTS.withCellPoints(500), Memo.NONE);
        Shards<PointBlock> points =
                SparkShards.of(SharedSpark.session().sparkContext(), List.of(Shape.SPHERE.points(1, 900)), 500);
        PartitionedMesh mesh = Triangulate.run(Scatter.run(points, Survey.run(points, 500, job.cache()), job), job);
        int[] depths = new int[JobContext.MAX_ROUNDS];
        for (int round = 0; round < depths.length; round++) {
            mesh = mesh.edited(mesh.map((cell, edits) -> edits), job.cache());
            depths[round] = depth(SparkShards.cast(mesh.edits()).rdd().rdd());
        }
        job.cache().all().forEach(Shards::release);
        int half = depths.length / 2;
        assertThat(Arrays.stream(depths, half, depths.length).max().orElseThrow())
                .isLessThanOrEqualTo(Arrays.stream(depths, 0, half).max().orElseThrow());
    }
}
