package org.starmesh.internal.formats.core;

/**
 * What a reader is told beside the bytes.
 *
 * @param splitBytes the weight that a split should have
 * @param decimalMark '.' or ',' in text files, or {@link #DETECT}
 */
public record ReadOptions(long splitBytes, char decimalMark) {
    public static final char DETECT = '?';

    /** Large enough to hide the cost of a task, and small enough that ten million points make several. */
    public static final long SPLIT_BYTES = 16 << 20;

    public static final ReadOptions DEFAULTS = new ReadOptions(SPLIT_BYTES, DETECT);
}
