package org.starmesh.internal.base.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.starmesh.internal.kernel.shapes.Shape;

class TriangleMeshTest {
    /** Two fans meet at vertex 0. */
    private final TriangleMesh mesh =
            new TriangleMesh(Shape.SPHERE.points(1, 6), new int[] {4, 5, 0, 2, 3, 0, 1, 2, 0}, new byte[] {3, 2, 1});

    @Test
    void anOpenEdgeLeadsToTheOtherOneOfItsVertex() {
        assertThat(mesh.otherOpenEnd(2, 1)).isEqualTo(3);
        assertThat(mesh.otherOpenEnd(2, 3)).isEqualTo(1);
        assertThat(mesh.otherOpenEnd(1, 2)).isZero();
    }

    @Test
    void thereIsNoOtherOpenEdgeWhereFansMeetOrFacesSurroundTheVertex() {
        assertThat(mesh.otherOpenEnd(0, 1)).isEqualTo(TriangleMesh.NONE);
        mesh.add(1, 2, 3, 0);
        assertThat(mesh.otherOpenEnd(2, 1)).isEqualTo(TriangleMesh.NONE);
    }

    @Test
    void renumberingKeepsTheRemainingFacesWithTheirPenalties() {
        mesh.remove(0);
        mesh.renumber();
        assertThat(mesh.faces()).isEqualTo(2);
        assertThat(mesh.penalty(mesh.find(0, 2, 3))).isEqualTo(2);
        assertThat(mesh.penalty(mesh.find(0, 1, 2))).isEqualTo(1);
        assertThat(mesh.openVertices().toIntArray()).containsExactly(0, 1, 2, 3);
    }
}
