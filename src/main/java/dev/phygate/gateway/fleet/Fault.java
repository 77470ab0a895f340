package dev.phygate.gateway.fleet;

/** What is wrong with the row that begins on a line of the file, counted from 1. */
public record Fault(int line, String message) {}
