package org.starmesh.internal.pipeline.orient;

import org.starmesh.internal.flow.Shards;
import org.starmesh.internal.pipeline.triangulate.PartitionedMesh;

/**
 * A mesh without twists, and the way that each face looks: the output of the orient stage.
 *
 * @param facings cached, for each cell
 */
public record OrientedMesh(PartitionedMesh mesh, Shards<CellFacing> facings) {}
