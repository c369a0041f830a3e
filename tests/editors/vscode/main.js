// One process, so that the tests share a window.

import "./editing.test.js";
import "./commands.test.js";
import "./documents.test.js";
import "./preview.test.js";
import "./server.test.js";
