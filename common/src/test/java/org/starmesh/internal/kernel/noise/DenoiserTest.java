package org.starmesh.internal.kernel.noise;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.neighbours.Nearest;
import org.starmesh.internal.base.points.PointBlock;
import org.starmesh.internal.pipeline.Clouds;

class DenoiserTest {
    private static final KdTree SCAN = new KdTree(Clouds.rawScan(1, 20_000));

    @Test
    void everyPointGetsItsNearestProbe() {
        PointBlock points = SCAN.points();
        KdTree probes = new KdTree(points.select(
                IntStream.range(0, points.size() / 64).map(i -> 64 * i).toArray()));
        Nearest nearest = new Nearest(probes, 1);
        assertThat(NearestProbes.of(SCAN, probes))
                .isEqualTo(IntStream.range(0, points.size())
                        .map(point -> {
                            nearest.near(points, point, 1);
                            return nearest.found()[0];
                        })
                        .toArray());
    }

    @Test
    void thePointsInABoxAreChosenAsIfAllWereNeeded() {
        Box box = new Box(0, 0, 0, 40, 200, 200);
        Denoiser whole = Denoiser.of(SCAN, SCAN.box(0), false);
        Denoiser part = Denoiser.of(SCAN, box, false);
        int[] inside = IntStream.range(0, SCAN.size())
                .filter(point -> box.squaredDistance(Vec.at(SCAN.points(), point)) == 0)
                .toArray();

        int[] chosen = Arrays.stream(inside).filter(whole::isChosen).toArray();
        assertThat(chosen.length).isBetween(inside.length / 4, inside.length * 3 / 4);
        assertThat(Arrays.stream(inside).filter(part::isChosen).toArray()).isEqualTo(chosen);
        assertThat(IntStream.range(0, SCAN.size()).filter(part::isChosen).count())
                .isLessThan(
                        IntStream.range(0, SCAN.size()).filter(whole::isChosen).count());
    }

    @Test
    void aCellWithoutOwnPointsChoosesNone() {
        Denoiser none = Denoiser.of(SCAN, Box.around(PointBlock.concat(List.of(), 0)), false);
        assertThat(IntStream.range(0, SCAN.size()).filter(none::isChosen)).isEmpty();
    }
}
