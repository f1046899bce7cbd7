package org.starmesh.internal.formats.core;

import java.io.Serializable;
import org.starmesh.internal.points.ScalarType;

/** A number that each row of a file has, under the file's own name for it. The type holds all of its values. */
public record Column(String name, ScalarType type) implements Serializable {}
