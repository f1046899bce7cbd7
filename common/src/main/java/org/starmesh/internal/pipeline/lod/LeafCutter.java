package org.starmesh.internal.pipeline.lod;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.starmesh.internal.base.geometry.Vec;
import org.starmesh.internal.pipeline.model.MeshFragment;

/** Cuts a cell's faces into compact parts of equal size, as a k-d tree does. */
final class LeafCutter {
    private final MeshFragment mesh;

    /** The face is in the low half of each entry, and its place on the axis that is being cut in the high half. */
    private final long[] order;

    /** For each axis the faces' places, measured from the first face. */
    private final float[][] places;

    /** The part of each face. */
    private final int[] partOf;

    /** Where each part ends in the order. */
    private final IntArrayList ends = new IntArrayList();

    private LeafCutter(MeshFragment mesh) {
        this.mesh = mesh;
        order = new long[mesh.faces()];
        partOf = new int[mesh.faces()];
        places = new float[3][mesh.faces()];
    }

    /** The parts, in the order of the tree. */
    static List<MeshFragment> cut(MeshFragment mesh, int count) {
        return count == 0 ? List.of() : new LeafCutter(mesh).run(count);
    }

    private List<MeshFragment> run(int count) {
        Arrays.setAll(order, face -> face);
        Vec origin = mesh.inside(0);
        for (int face = 0; face < order.length; face++) {
            Vec place = mesh.inside(face).minus(origin);
            places[0][face] = (float) place.x();
            places[1][face] = (float) place.y();
            places[2][face] = (float) place.z();
        }
        split(0, order.length, count);
        return parts();
    }

    /** Each part keeps its faces in the order of the cell, in which neighbours are near in memory. */
    private List<MeshFragment> parts() {
        int[][] corners = new int[ends.size()][];
        Arrays.setAll(corners, part -> new int[3 * (ends.getInt(part) - (part == 0 ? 0 : ends.getInt(part - 1)))]);
        int[] filled = new int[corners.length];
        for (int at = 0; at < mesh.corners().length; at += 3) {
            int part = partOf[at / 3];
            for (int k = 0; k < 3; k++) {
                corners[part][filled[part]++] = mesh.corners()[at + k];
            }
        }
        // One more than a vertex's number in the part at hand, or 0.
        int[] numbers = new int[mesh.vertices().size()];
        List<MeshFragment> parts = new ArrayList<>();
        for (int[] own : corners) {
            IntArrayList used = new IntArrayList(own.length / 4);
            for (int at = 0; at < own.length; at++) {
                if (numbers[own[at]] == 0) {
                    used.add(own[at]);
                    numbers[own[at]] = used.size();
                }
                own[at] = numbers[own[at]] - 1;
            }
            used.forEach(vertex -> numbers[vertex] = 0);
            parts.add(new MeshFragment(mesh.vertices().select(used.toIntArray()), own));
        }
        return parts;
    }

    private void split(int from, int to, int count) {
        if (count == 1) {
            for (int i = from; i < to; i++) {
                partOf[(int) order[i]] = ends.size();
            }
            ends.add(to);
            return;
        }
        float[] along = places[longestAxis(from, to)];
        for (int i = from; i < to; i++) {
            int bits = Float.floatToRawIntBits(along[(int) order[i]]);
            // Flipping the other bits of a negative float makes the integers sort as the floats do.
            order[i] = ((long) (bits < 0 ? bits ^ Integer.MAX_VALUE : bits) << Integer.SIZE) | (int) order[i];
        }
        int middle = from + (int) ((long) (to - from) * (count / 2) / count);
        select(from, to - 1, middle);
        split(from, middle, count / 2);
        split(middle, to, count - count / 2);
    }

    private int longestAxis(int from, int to) {
        int longest = 0;
        float greatest = 0;
        for (int axis = 0; axis < 3; axis++) {
            float low = Float.POSITIVE_INFINITY;
            float high = Float.NEGATIVE_INFINITY;
            for (int i = from; i < to; i++) {
                float place = places[axis][(int) order[i]];
                low = place < low ? place : low;
                high = place > high ? place : high;
            }
            if (high - low > greatest) {
                greatest = high - low;
                longest = axis;
            }
        }
        return longest;
    }

    /** Hoare's selection: afterwards no entry before {@code rank} is greater than one from there on. */
    private void select(int first, int last, int rank) {
        int low = first;
        int high = last;
        while (low < high) {
            long pivot = order[rank];
            int i = low;
            int j = high;
            while (i <= j) {
                while (order[i] < pivot) {
                    i++;
                }
                while (order[j] > pivot) {
                    j--;
                }
                if (i <= j) {
                    long entry = order[i];
                    order[i++] = order[j];
                    order[j--] = entry;
                }
            }
            low = j < rank ? i : low;
            high = rank < i ? j : high;
        }
    }
}
