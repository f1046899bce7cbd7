package org.starmesh.internal.reduce;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.starmesh.internal.encode.Extent;

/** One round's work on one block: mend, remove vertices under a rising limit, and polish. */
final class Reducer {
    /** A margin for the rounding of distances, so that another way of measuring them finds the bound kept too. */
    private static final double MARGIN = 1 - 1e-6;

    /** In bounds: up to this error, the order of the removals hardly shows in the result. */
    private static final double HASTE = 0.2;

    /** Each limit over the one before it. */
    private static final double RISE = 1.3;

    /** A sweep that removes a smaller share of the vertices is the last at its limit. */
    private static final double STALLED = 0.03;

    /** In the goal's faces: where haste ends if there is no bound. */
    private static final int NEAR_GOAL = 6;

    private final Goal goal;
    private final double bound;
    private final Editor editor;
    private final Web web;
    private final Remover remover;
    private final long faces;
    private final double size;
    private final double reach;
    private double limit;

    /**
     * What a round leaves.
     *
     * @param limit no point was let farther from the mesh than this
     */
    record Result(Block block, double limit) implements Serializable {}

    private Reducer(Block block, Goal goal, Round round) {
        this.goal = goal;
        bound = MARGIN * goal.bound();
        web = new Web(block);
        editor = new Editor(web, goal.maxEdge());
        if (goal.afresh()) {
            web.rough.set(0, web.slots);
        }
        if (Double.isFinite(bound)) {
            new Mender(editor, bound, round.patient()).mend();
        }
        size = Extent.of(web.points).longestSide();
        reach = round.reach() * size;
        editor.fan.maxEdge = Math.min(goal.maxEdge(), reach);
        remover = new Remover(editor);
        // A face across the border needs about one more on this side to join it to the coarse ones.
        long frozen =
                IntStream.range(0, web.slots).filter(face -> !web.isFree(face)).count();
        faces = goal.faces() == 0 ? 0 : goal.faces() + 2 * frozen;
    }

    /**
     * Most removals are far below the bound, and crossing tests would be most of their cost. So they are first made
     * without, and the few faces that remain are tested. Should two of them cross, the block starts again with tests.
     */
    static Result reduce(Block block, Goal goal, Round round) {
        Reducer reducer = new Reducer(block, goal, round);
        if (!reducer.hurry()) {
            reducer = new Reducer(block, goal, round);
        }
        reducer.climb();
        // An edge that the reach forbade would have replaced one of over half its length.
        return new Result(reducer.web.toBlock(reducer.reach / 2), reducer.limit);
    }

    /** False if faces cross after it. */
    private boolean hurry() {
        int before = web.faces;
        for (boolean going = true; going && web.faces > NEAR_GOAL * faces; ) {
            limit = Double.isFinite(bound) ? HASTE * bound : Math.max(limit, 2 * remover.typicalCost());
            going = remover.sweepHastily(limit) > STALLED * web.faces / 2;
        }
        remover.reconsider();
        return web.faces == before || !editor.anyCrossing();
    }

    private void climb() {
        limit = Math.max(limit, Double.isFinite(bound) ? HASTE * bound : Math.max(remover.typicalCost(), 1e-9 * size));
        double top = Double.isFinite(bound) ? bound : Math.max(limit, size);
        while (true) {
            while (remover.sweep(limit, top, faces) > STALLED * web.faces / 2) {
                // Each sweep frees the vertices that the one before it passed over.
            }
            if (web.faces <= faces || limit >= top) {
                break;
            }
            limit = Math.min(top, RISE * limit);
        }
        Polisher polisher = new Polisher(editor, remover, limit);
        for (int pass = 0; pass <= goal.polish() && web.faces > faces; pass++) {
            if (pass > 0) {
                polisher.polish();
            }
            while (remover.sweep(limit, limit, faces) > 0) {
                // As above.
            }
        }
    }
}
