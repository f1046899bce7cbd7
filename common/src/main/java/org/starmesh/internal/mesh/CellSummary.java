package org.starmesh.internal.mesh;

import java.io.Serializable;

/**
 * The figures of one cell.
 *
 * @param bounds least x, y, z and greatest x, y, z of its points; all zero if it has none
 * @param points the distinct points that it owns
 * @param halo the points of other cells that it meshed along with them
 * @param vertices the vertices of its {@link MeshPart}
 * @param faces the faces of its {@link MeshPart}
 */
public record CellSummary(double[] bounds, int points, int halo, int vertices, int faces) implements Serializable {}
