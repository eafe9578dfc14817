// The rp2040js package. It is installed in the user's cache, so its folder is the first argument.
'use strict';

module.exports = require('node:module').createRequire(`${process.argv[2]}/`)('rp2040js');
