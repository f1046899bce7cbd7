package org.starmesh.internal.publish;

/** What goes before and after the sections of a file. */
public record Frame(byte[] header, byte[] trailer) {
    public static Frame header(byte[] header) {
        return new Frame(header, new byte[0]);
    }
}
