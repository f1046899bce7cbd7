package org.starmesh.internal.format.encode;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.io.FastByteArrayOutputStream;
import java.util.Arrays;

/**
 * The triangle codec of the glTF extension {@code EXT_meshopt_compression}. A face takes one byte if it shares an edge
 * with a recent face, and its third vertex is recent too, or the next new one.
 */
public final class MeshoptTriangles {
    private static final int HEADER = 0xE1;

    /** Of the queues of recent edges and vertices, and of the table at the end, which stays all zero. */
    private static final int SIZE = 16;

    // What half a code says of a vertex, unless it is a place in the queue.
    private static final int NEXT = 0;
    private static final int BEFORE_LAST = 13;
    private static final int AFTER_LAST = 14;
    private static final int EXPLICIT = 15;

    // The codes of a face without a recent edge.
    private static final int ALL_NEXT = 0xF0;
    private static final int FIRST_NEXT = 0xFE;
    private static final int FIRST_EXPLICIT = 0xFF;

    /**
     * Compressed faces.
     *
     * @param vertices the order in which the vertices must be stored: that of their first use
     */
    public record EncodedTriangles(byte[] bytes, int[] vertices) {}

    private final FastByteArrayOutputStream codes = new FastByteArrayOutputStream();
    private final FastByteArrayOutputStream data = new FastByteArrayOutputStream();
    private final IntArrayList vertices = new IntArrayList();

    /** The new number of each vertex, or -1. The queues hold old numbers. */
    private final int[] numbers;

    private final long[] recentEdges = new long[SIZE];
    private final int[] recentVertices = new int[SIZE];
    private int edgesPushed;
    private int verticesPushed;
    private int last;

    private MeshoptTriangles(int vertexCount) {
        numbers = new int[vertexCount];
    }

    /** Keeps each face's winding, but not the order of the faces. A face must have three different vertices. */
    public static EncodedTriangles encode(int[] corners, int vertexCount) {
        return new MeshoptTriangles(vertexCount).run(corners);
    }

    private EncodedTriangles run(int[] corners) {
        Arrays.fill(numbers, -1);
        codes.write(HEADER);
        for (int face : FanOrder.of(corners, numbers.length)) {
            int a = corners[3 * face];
            int b = corners[3 * face + 1];
            int c = corners[3 * face + 2];
            if (writeOnRecentEdge(a, b, c)) {
                continue;
            }
            // The codes cannot say that only the second and third vertex are new.
            if (numbers[b] < 0) {
                writeAlone(b, c, a);
            } else {
                writeAlone(a, b, c);
            }
        }
        byte[] bytes = Arrays.copyOf(codes.array, codes.length + data.length + SIZE);
        System.arraycopy(data.array, 0, bytes, codes.length, data.length);
        return new EncodedTriangles(bytes, vertices.toIntArray());
    }

    private boolean writeOnRecentEdge(int a, int b, int c) {
        for (int age = 0; age < Math.min(edgesPushed, EXPLICIT); age++) {
            long edge = recentEdges[(edgesPushed - 1 - age) & (SIZE - 1)];
            if (edge == edge(a, b) || edge == edge(b, c) || edge == edge(c, a)) {
                int from = (int) (edge >> Integer.SIZE);
                int to = (int) edge;
                int third = a ^ b ^ c ^ from ^ to;
                codes.write((age << 4) | thirdVertex(third));
                pushEdge(third, to);
                pushEdge(from, third);
                return true;
            }
        }
        return false;
    }

    private int thirdVertex(int vertex) {
        int age = numbers[vertex] < 0 ? -1 : age(vertex, BEFORE_LAST);
        if (age > 0) {
            return age;
        }
        pushVertex(vertex);
        if (numbers[vertex] >= 0 && Math.abs(numbers[vertex] - last) == 1) {
            int code = numbers[vertex] < last ? BEFORE_LAST : AFTER_LAST;
            last = numbers[vertex];
            return code;
        }
        return nextOrExplicit(vertex);
    }

    private void writeAlone(int a, int b, int c) {
        int second = code(b);
        int third = code(c);
        if (numbers[a] < 0 && second == NEXT && third == NEXT) {
            codes.write(ALL_NEXT);
        } else {
            codes.write(numbers[a] < 0 ? FIRST_NEXT : FIRST_EXPLICIT);
            data.write((second << 4) | third);
        }
        nextOrExplicit(a);
        pushVertex(a);
        if (second == NEXT || second == EXPLICIT) {
            nextOrExplicit(b);
            pushVertex(b);
        }
        if (third == NEXT || third == EXPLICIT) {
            nextOrExplicit(c);
            pushVertex(c);
        }
        pushEdge(b, a);
        pushEdge(c, b);
        pushEdge(a, c);
    }

    private int code(int vertex) {
        int age = age(vertex, EXPLICIT - 1);
        return numbers[vertex] < 0 ? NEXT : age < 0 ? EXPLICIT : age + 1;
    }

    /** Numbers a new vertex, or writes the number of an old one as a difference in groups of seven bits. */
    private int nextOrExplicit(int vertex) {
        if (numbers[vertex] < 0) {
            numbers[vertex] = vertices.size();
            vertices.add(vertex);
            return NEXT;
        }
        int delta = numbers[vertex] - last;
        last = numbers[vertex];
        int rest = (delta << 1) ^ (delta >> 31);
        for (; rest > 0x7F; rest >>>= 7) {
            data.write(rest | 0x80);
        }
        data.write(rest);
        return EXPLICIT;
    }

    /** How many vertices were pushed after this one, or -1 unless they are fewer than {@code limit}. */
    private int age(int vertex, int limit) {
        for (int age = 0; age < Math.min(verticesPushed, limit); age++) {
            if (recentVertices[(verticesPushed - 1 - age) & (SIZE - 1)] == vertex) {
                return age;
            }
        }
        return -1;
    }

    private void pushVertex(int vertex) {
        recentVertices[verticesPushed++ & (SIZE - 1)] = vertex;
    }

    private void pushEdge(int from, int to) {
        recentEdges[edgesPushed++ & (SIZE - 1)] = edge(from, to);
    }

    private static long edge(int from, int to) {
        return ((long) from << Integer.SIZE) | to;
    }
}
