package org.starmesh.internal.pipeline.reduce;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.Serializable;
import java.util.Arrays;
import org.starmesh.internal.flow.Task;
import org.starmesh.internal.kernel.decimation.Block;
import org.starmesh.internal.kernel.decimation.Submesh;
import org.starmesh.internal.pipeline.grid.Grid;
import org.starmesh.internal.pipeline.grid.Sample;
import org.starmesh.internal.pipeline.survey.Survey;

/**
 * How one round cuts space into blocks. Each round cuts at other places, so that earlier borders come to lie inside
 * blocks.
 *
 * @param number from zero
 * @param blockPoints about the most points in a block
 * @param vertical as in {@link Block}
 */
record Round(int number, Grid grid, int blockPoints, boolean vertical) implements Serializable {
    /** The second round decimates the borders of the first, and the third the places where those two cross. */
    static final int MIN_ROUNDS = 3;

    /**
     * For each round in turn, where its grid cuts, as a share of the way to the middle. Consecutive values lie far
     * apart.
     */
    private static final double[] CUT_SHARES = {1, 0.72, 0.86, 0.6, 0.93, 0.79, 0.66};

    /**
     * For the first rounds, the longest new edge as a share of the block's size. Long faces that fan out to the fine
     * ones on a border would be cut by every later grid too, so that border would never be decimated.
     */
    private static final double[] EDGE_SHARES = {0.125, 0.125, 0.33};

    /**
     * From the third round on, blocks are twice as large. Most points are no vertices by then, and need less memory.
     *
     * @param sample drawn for blocks of {@code blockPoints}
     */
    static Round of(int number, Sample sample, long points, int blockPoints, boolean vertical) {
        int growth = number < MIN_ROUNDS - 1 ? 1 : 2;
        int planned = points <= (long) growth * blockPoints ? Sample.ONE_CELL : growth * Survey.SAMPLES;
        double share = CUT_SHARES[number % CUT_SHARES.length];
        return new Round(
                number,
                // The points of a terrain that share x and y must lie in one block.
                sample.grid(planned, vertical, (some, most) -> new Grid(some, most, share)),
                growth * blockPoints,
                vertical);
    }

    /** Whether more rounds are sure to follow. */
    boolean hasSuccessor() {
        return number < MIN_ROUNDS - 1 && grid.cells() > 1;
    }

    double edgeShare() {
        return number < EDGE_SHARES.length && grid.cells() > 1 ? EDGE_SHARES[number] : Double.POSITIVE_INFINITY;
    }

    Block block(int box, Submesh mesh) {
        return new Block(box, mesh, grid.cellsOf(mesh.points()), vertical);
    }

    /** Sends the faces and points that a block of the round before owns to the blocks of this round. */
    void redistribute(Block block, Task.Outbox<Submesh> outbox) {
        Submesh mesh = block.mesh();
        int[] next = grid.cellsOf(mesh.points());
        IntArrayList[] faces = new IntArrayList[grid.cells()];
        IntArrayList[] points = new IntArrayList[grid.cells()];
        Arrays.setAll(faces, box -> new IntArrayList());
        Arrays.setAll(points, box -> new IntArrayList());
        IntArrayList touched = new IntArrayList();
        for (int face : block.ownFaces()) {
            int first = next[mesh.vertex(face, 0)];
            if (first == next[mesh.vertex(face, 1)] && first == next[mesh.vertex(face, 2)]) {
                faces[first].add(face);
            } else {
                grid.touching(mesh.box(face), touched);
                touched.forEach((int box) -> faces[box].add(face));
            }
        }
        for (int point = 0; point < next.length; point++) {
            int face = mesh.assignments()[point];
            if (block.ownsPoint(point)) {
                points[face < 0 ? next[point] : block.owner(next, face)].add(point);
            }
        }
        for (int box = 0; box < faces.length; box++) {
            if (!faces[box].isEmpty() || !points[box].isEmpty()) {
                outbox.post(box, mesh.select(faces[box].toIntArray(), points[box].toIntArray()));
            }
        }
    }
}
