// Jest keeps a hundred frames of each stack and maps them all to their sources. In the tests that
// throw thousands of errors, that took most of the time.
Error.stackTraceLimit = 0;
