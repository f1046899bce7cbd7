/**
 * Internal. Numbered values that are worked on in parallel and send each other messages: all that the stages ask of a
 * cluster.
 */
@NullMarked
package org.starmesh.internal.shards;

import org.jspecify.annotations.NullMarked;
