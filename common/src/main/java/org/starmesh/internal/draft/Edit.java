package org.starmesh.internal.draft;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;

/**
 * What has become of a {@link Draft}. Its size follows the seams, not the cell.
 *
 * @param removed numbers of faces: those of the draft, then the added ones
 * @param added faces that close holes which the draft did not have, or could not see whole
 * @param seam the remaining faces that have points of other cells
 * @param vetoed faces of other cells that were found to cross something here
 * @param cleared the sorted hashes of faces that are known to cross nothing here
 * @param open whether one of the cell's points may have an open edge
 * @param news whether there is a change that some cell has yet to deal with
 */
public record Edit(
        int cell,
        BitSet removed,
        Fragment added,
        Fragment seam,
        Fragment vetoed,
        long[] cleared,
        boolean open,
        boolean news)
        implements Serializable {

    public Edit adding(Fragment faces) {
        Fragment shared = faces.filter(face -> faces.owners(face).length > 1);
        return new Edit(
                cell,
                removed,
                Fragment.concat(List.of(added, faces)),
                Fragment.concat(List.of(seam, shared)),
                vetoed,
                cleared,
                open,
                faces.size() > 0);
    }

    /** The same faces, after a round in which these were seen not to cross and those were vetoed. */
    public Edit checked(long[] hashes, Fragment vetoes, boolean unheard) {
        return new Edit(cell, removed, added, seam, vetoes, hashes, open, unheard || vetoes.size() > 0);
    }
}
