#!/usr/bin/env node
import { runBundle } from './run-bundle.js';

// Node takes longer to load the command's modules one by one than to convert most files, so the build bundles them.
// A layout in JavaScript imports the library, though, and the command must then run that same copy.
const sharesLibrary = process.argv.slice(2).some((word) => /\.[cm]?[jt]s$/i.test(word));

if (sharesLibrary) await import('./process.js');
else runBundle(process.argv[2]);
