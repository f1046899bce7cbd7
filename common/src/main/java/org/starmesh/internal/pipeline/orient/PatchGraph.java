package org.starmesh.internal.pipeline.orient;

import java.io.Serializable;
import java.util.List;
import org.starmesh.internal.kernel.winding.PatchLink;

/**
 * The patches of a region that are not whole parts yet. A region is one cell or a subtree of the grid.
 *
 * @param region its number on its level of the tree
 * @param firstCell the least of its cells
 * @param ids rising; a patch that was made of several has the least of their ids
 * @param links between places in {@code ids}. A link from a patch to itself says how it grew.
 * @param ports where patches continue in other regions
 * @param twisted whether some links inside the region contradict the others
 * @param rule over the region's whole parts
 */
record PatchGraph(
        int region,
        int firstCell,
        long[] ids,
        List<FacingSums> sums,
        List<PatchLink> links,
        List<Port> ports,
        boolean twisted,
        FacingRule rule)
        implements Serializable {

    /**
     * One end of a link across a seam.
     *
     * @param seam between the ids that the two patches have in their cells, the lesser first. Both ends have the same.
     * @param patch the place of the patch that this end is now part of
     * @param turned whether it was turned over to join that
     */
    record Port(PatchLink seam, int patch, boolean turned) implements Serializable {}
}
