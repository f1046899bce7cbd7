package org.starmesh.internal.kernel.stars;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.base.points.PointBlock;

class StarsTest {
    /** A lifted point may lie this share of a squared radius inside a circle. */
    private static final double LIFTED = 0.1;

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9, 0.1, 5})
    void trianglesInAPlaneHaveEmptyCirclesAndCoverIt(double jitter) {
        int side = 40;
        Random random = new Random(1);
        KdTree tree = new KdTree(new PointBlock(
                IntStream.range(0, side * side)
                        .mapToDouble(i -> i % side + jitter * random.nextDouble())
                        .toArray(),
                IntStream.range(0, side * side)
                        .mapToDouble(i -> Math.floorDiv(i, side) + jitter * random.nextDouble())
                        .toArray(),
                new double[side * side]));
        PointBlock points = tree.points();
        IntArrayList corners = new Stars(new Sites(tree), true).vote();
        assertThat(corners.size() / 3).isGreaterThan(2 * (side - 2) * (side - 2));
        for (int at = 0; at < corners.size(); at += 3) {
            int anchor = corners.getInt(at);
            Vec b = Vec.between(points, anchor, corners.getInt(at + 1));
            Vec c = Vec.between(points, anchor, corners.getInt(at + 2));
            Vec normal = b.cross(c);
            Vec centre = c.times(b.squared())
                    .minus(b.times(c.squared()))
                    .cross(normal)
                    .times(0.5 / normal.squared());
            double nearest = IntStream.range(0, points.size())
                    .mapToDouble(point ->
                            Vec.between(points, anchor, point).minus(centre).squared())
                    .min()
                    .orElseThrow();
            assertThat(nearest).isGreaterThan((1 - LIFTED) * centre.squared());
        }
    }
}
