package org.starmesh.internal.pipeline.orient;

import java.io.Serializable;
import java.util.BitSet;

/**
 * How one cell's faces go into the mesh.
 *
 * @param turned the faces whose corners are written in reverse
 * @param dropped the faces of parts that are dropped as debris
 * @param parts the parts whose first patch lies in this cell, except debris
 */
public record CellFacing(BitSet turned, BitSet dropped, int parts) implements Serializable {}
