package dev.phygate.link.radio;

/**
 * What a head has done with its bursts.
 *
 * @param captures bursts taken for sending
 * @param done those of them that the gateway has dealt with
 * @param dropped bursts of a live stream for which there was no room
 */
public record LinkCounts(long captures, long done, long dropped, long resentPieces) {}
