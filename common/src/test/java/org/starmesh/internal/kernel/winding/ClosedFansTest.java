package org.starmesh.internal.kernel.winding;

import static org.assertj.core.api.Assertions.assertThat;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.starmesh.internal.base.mesh.TriangleMesh;
import org.starmesh.internal.base.mesh.UnionFind;
import org.starmesh.internal.base.neighbours.KdTree;
import org.starmesh.internal.kernel.shapes.Shape;
import org.starmesh.internal.kernel.stars.Sites;
import org.starmesh.internal.kernel.triangulation.Triangulation;
import org.starmesh.internal.pipeline.model.JobOptions;

class ClosedFansTest {
    private static void joinAgreed(TriangleMesh surface, IntArrayList corners, UnionFind sets) {
        InteriorEdges.visit(surface, corners, (a, b, face, other, opposed) -> {
            if (surface.penalty(face) == TriangleMesh.AGREED && surface.penalty(other) == TriangleMesh.AGREED) {
                assertThat(sets.join(face, other, opposed)).isTrue();
            }
        });
    }

    @ParameterizedTest
    @EnumSource
    void theFansAndTheFewEdgesLeftJoinTheFacesAsAllEdgesDo(Shape shape) {
        TriangleMesh surface =
                Triangulation.of(new Sites(new KdTree(shape.points(1, 8000))), JobOptions.DEFAULTS.holeLimits(), false);
        new Random(1).ints(100, 0, surface.faces()).filter(surface::has).forEach(surface::remove);
        int[] all = IntStream.range(0, 3 * surface.faces())
                .filter(corner -> surface.has(TriangleMesh.faceOf(corner)))
                .toArray();
        UnionFind expected = new UnionFind(surface.faces());
        joinAgreed(surface, IntArrayList.wrap(all), expected);

        UnionFind found = new UnionFind(surface.faces());
        IntArrayList left = ClosedFans.join(surface, TriangleMesh.AGREED, found);
        joinAgreed(surface, left, found);

        assertThat(left.size()).isLessThan(all.length / 2);
        assertThat(IntStream.range(0, surface.faces()))
                .allMatch(face ->
                        found.root(face) == expected.root(face) && found.isTurned(face) == expected.isTurned(face));
    }
}
