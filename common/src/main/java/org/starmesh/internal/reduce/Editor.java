package org.starmesh.internal.reduce;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import org.jspecify.annotations.Nullable;
import org.starmesh.internal.exact.Triangles;
import org.starmesh.internal.geometry.Box;

/** Puts a fan in the place of its cavity, and knows when that would leave the mesh invalid. */
final class Editor {
    final Web web;
    final Cavity cavity;
    final Fan fan;

    /** The riders for which the last change had no face. */
    final IntArrayList thrown = new IntArrayList();

    private final TileBorders borders;
    private final IntArrayList near = new IntArrayList();
    private final int[] slots = new int[Fan.MOST];
    private @Nullable FaceBoxes boxes;
    private int changes;

    Editor(Web web, double maxEdge) {
        this.web = web;
        cavity = new Cavity(web);
        fan = new Fan(web, cavity, maxEdge);
        borders = new TileBorders(web, cavity, fan);
    }

    /** Built anew once there have been about as many changes as there are faces to pay for it. */
    FaceBoxes boxes() {
        if (boxes == null || changes > web.faces / 2) {
            boxes = new FaceBoxes(web);
            changes = 0;
        }
        return boxes;
    }

    /** Whether a fan from a vertex of the ring makes no edge or face that the mesh has already, and keeps the tiles. */
    boolean keepsTopology(int place) {
        if (!cavity.closed && joined(cavity.ring.getInt(0), cavity.ring.elements(), cavity.size() - 1, cavity.size())) {
            return false;
        }
        if (fan.size > 1 && joined(fan.apex, fan.rim, 1, fan.size)) {
            return false;
        }
        if (fan.size == 1 && fan.beforeFirst != Web.NONE && web.corners[Web.previous(fan.beforeFirst)] == fan.rim[1]) {
            return false;
        }
        return cavity.inOneTile() || borders.allow(place);
    }

    /** Whether an edge joins a vertex to any in a range of others. */
    private boolean joined(int vertex, int[] others, int from, int to) {
        int first = web.leaving[vertex];
        boolean found = false;
        for (int edge = first; edge != Web.NONE; edge = web.around(edge, first)) {
            int after = web.end(edge);
            int before = web.corners[Web.previous(edge)];
            for (int i = from; i < to; i++) {
                found |= others[i] == after || others[i] == before;
            }
        }
        return found;
    }

    /** Whether a face of the fan crosses another, or any face outside the cavity. */
    boolean crosses() {
        Box box = Box.of(web.points, fan.apex);
        for (int j = 0; j <= fan.size; j++) {
            box = box.with(Box.of(web.points, fan.rim[j]));
        }
        FaceBoxes index = boxes();
        index.near(box, near);
        for (int i = 0; i < cavity.faces.size(); i++) {
            near.rem(cavity.faces.getInt(i));
        }
        int[] rim = fan.rim;
        for (int j = 0; j < fan.size; j++) {
            if (index.crosses(fan.apex, rim[j], rim[j + 1], near)) {
                return true;
            }
            for (int k = 0; k < j; k++) {
                if (Triangles.cross(web.points, fan.apex, rim[j], rim[j + 1], fan.apex, rim[k], rim[k + 1])) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether any two faces cross. */
    boolean anyCrossing() {
        FaceBoxes index = boxes();
        for (int face = 0; face < web.slots; face++) {
            if (web.has(face)) {
                int a = web.corners[3 * face];
                int b = web.corners[3 * face + 1];
                int c = web.corners[3 * face + 2];
                int self = face;
                index.near(Box.of(web.points, a, b, c), near);
                near.removeIf((int other) -> other <= self);
                if (index.crosses(a, b, c, near)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Drops the tree of boxes, so that changes which need no crossing test do not pay to keep it. */
    void forgetBoxes() {
        boxes = null;
    }

    /** Makes the change. The fan must have seated the riders. */
    void commit() {
        changes++;
        int[] tiles = new int[fan.size];
        for (int j = 0; j < fan.size; j++) {
            tiles[j] = cavity.tile(fan.sides[j]);
        }
        clearCavity();
        for (int j = 0; j < fan.size; j++) {
            slots[j] = j < cavity.faces.size() ? cavity.faces.getInt(j) : newSlot();
            web.corners[3 * slots[j]] = fan.apex;
            web.corners[3 * slots[j] + 1] = fan.rim[j];
            web.corners[3 * slots[j] + 2] = fan.rim[j + 1];
            web.tiles[slots[j]] = tiles[j];
            web.rough.set(slots[j]);
            if (boxes != null) {
                boxes.update(slots[j]);
            }
        }
        web.faces += fan.size - cavity.faces.size();
        if (web.leaving[fan.apex] == Web.NONE && !cavity.ring.contains(fan.apex)) {
            web.movable.set(fan.apex);
        }
        stitch();
        thrown.clear();
        for (int i = 0; i < cavity.riders.size(); i++) {
            int rider = cavity.riders.getInt(i);
            if (rider != fan.apex && fan.hosts[i] == Web.NONE) {
                thrown.add(rider);
            } else if (rider != fan.apex) {
                web.ride(rider, slots[fan.hosts[i]]);
            }
        }
    }

    private void clearCavity() {
        for (int i = 0; i < cavity.faces.size(); i++) {
            int face = cavity.faces.getInt(i);
            for (int edge = 3 * face; edge < 3 * face + 3; edge++) {
                if (web.leaving[web.corners[edge]] == edge) {
                    web.leaving[web.corners[edge]] = Web.NONE;
                }
            }
            web.corners[3 * face] = Web.NONE;
            web.riderCounts[face] = 0;
            if (i >= fan.size) {
                web.riders[face] = IntArrays.EMPTY_ARRAY;
            }
        }
        for (int i = 0; i < cavity.centres.size(); i++) {
            web.movable.clear(cavity.centres.getInt(i));
        }
    }

    private int newSlot() {
        if (boxes != null) {
            boxes.add(web.slots, cavity.models.getInt(0));
        }
        return web.slots++;
    }

    private void stitch() {
        int lastSpoke = 3 * slots[fan.size - 1] + 2;
        pair(lastSpoke, fan.wraps ? 3 * slots[0] : fan.afterLast);
        for (int j = 0; j < fan.size; j++) {
            pair(3 * slots[j], j > 0 ? 3 * slots[j - 1] + 2 : fan.wraps ? lastSpoke : fan.beforeFirst);
            pair(3 * slots[j] + 1, cavity.beyond.getInt(fan.sides[j]));
        }
        for (int j = 0; j < fan.size; j++) {
            for (int edge = 3 * slots[j]; edge < 3 * slots[j] + 3; edge++) {
                if (web.twins[edge] == Web.NONE || web.leaving[web.corners[edge]] == Web.NONE) {
                    web.leaving[web.corners[edge]] = edge;
                }
            }
        }
    }

    private void pair(int edge, int twin) {
        web.twins[edge] = twin;
        if (twin != Web.NONE) {
            web.twins[twin] = edge;
        }
    }
}
