package org.starmesh.internal.grid;

import java.util.ArrayList;
import java.util.List;
import org.starmesh.internal.neighbours.KdTree;
import org.starmesh.internal.points.PointBlock;
import org.starmesh.internal.shards.Letter;
import org.starmesh.internal.shards.Shards;

/** A cell's points and its halo, in one tree. */
public final class Surroundings {
    private final Cell cell;
    private final KdTree tree;
    private final long[] haloIds;

    public Surroundings(Cell cell, List<Halo> halos) {
        this.cell = cell;
        List<PointBlock> blocks = new ArrayList<>(List.of(cell.points().bare()));
        haloIds =
                new long[halos.stream().mapToInt(halo -> halo.indices().length).sum()];
        int at = 0;
        for (Halo halo : halos) {
            blocks.add(halo.points());
            for (int index : halo.indices()) {
                haloIds[at++] = Cell.id(halo.cell(), index);
            }
        }
        tree = new KdTree(halos.isEmpty() ? blocks.get(0) : PointBlock.concat(blocks, 0));
    }

    /** Exchanges the halos of kept cells. */
    public static Shards<Surroundings> of(Shards<Cell> cells, Grid grid) {
        Shards<Shards.Inbox<Halo>> halos =
                cells.send(grid.cells(), (cell, outbox) -> Letter.postAll(cell.halos(), outbox));
        return cells.zip(halos, (cell, inbox) -> new Surroundings(cell, inbox.messages()));
    }

    public Cell cell() {
        return cell;
    }

    public KdTree tree() {
        return tree;
    }

    public int haloSize() {
        return haloIds.length;
    }

    /** Whether the cell owns this point of the tree. If so, the tree's {@code source} is its place in the cell. */
    public boolean owns(int point) {
        return tree.source(point) < cell.points().size();
    }

    public long id(int point) {
        int source = tree.source(point);
        return owns(point)
                ? Cell.id(cell.number(), source)
                : haloIds[source - cell.points().size()];
    }
}
