package org.starmesh.internal.winding;

import java.io.Serializable;

/**
 * Two patches that touch.
 *
 * @param opposed whether one must be turned over to wind like the other
 * @param doubt how little the contact is trusted, from zero up
 */
public record Link(long first, long second, boolean opposed, float doubt) implements Serializable {}
