// One process, so that the tests share a window.

import "./editing.test.js";
import "./typing.test.js";
import "./hovers.test.js";
import "./commands.test.js";
import "./compare.test.js";
import "./documents.test.js";
import "./preview.test.js";
import "./panel.test.js";
import "./server.test.js";
