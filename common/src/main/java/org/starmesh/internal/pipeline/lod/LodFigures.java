package org.starmesh.internal.pipeline.lod;

import java.io.Serializable;
import org.starmesh.internal.base.geometry.Box;
import org.starmesh.internal.kernel.lod.LodMesh;

/** What is needed of a run of meshes to group it with its neighbours. */
record LodFigures(int firstLeaf, long faces, Box box) implements Serializable {
    /** The faces include the first skirt. */
    static LodFigures of(LodNode node) {
        LodMesh mesh = node.mesh();
        return new LodFigures(mesh.firstLeaf(), (long) mesh.surface().faces() + mesh.skirtFaces(), mesh.box());
    }

    /** The figures of both runs together; the other comes later in the order of the leaves. */
    LodFigures plus(LodFigures other) {
        return new LodFigures(firstLeaf, faces + other.faces, box.with(other.box));
    }
}
