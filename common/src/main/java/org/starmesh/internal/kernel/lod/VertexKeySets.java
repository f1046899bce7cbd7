package org.starmesh.internal.kernel.lod;

import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;

/** A few keys for each vertex, such as its edges to higher vertices. Short linked lists are faster than one hash table. */
final class VertexKeySets {
    /** Entries count from 1, so that a new array ends every list. */
    private static final int END = 0;

    private final int[] firsts;
    private int[] nexts;
    private long[] keys;
    private int size = 1;

    VertexKeySets(int vertices, int expectedKeys) {
        firsts = new int[vertices];
        nexts = new int[expectedKeys + 1];
        keys = new long[expectedKeys + 1];
    }

    /** Returns whether the vertex did not have the key. */
    boolean add(int vertex, long key) {
        for (int entry = firsts[vertex]; entry != END; entry = nexts[entry]) {
            if (keys[entry] == key) {
                return false;
            }
        }
        if (size == keys.length) {
            nexts = IntArrays.grow(nexts, size + 1);
            keys = LongArrays.grow(keys, size + 1);
        }
        keys[size] = key;
        nexts[size] = firsts[vertex];
        firsts[vertex] = size++;
        return true;
    }

    /** Adds an edge, in either direction. Returns whether it is new. */
    boolean addEdge(int a, int b) {
        return add(Math.min(a, b), Math.max(a, b));
    }
}
