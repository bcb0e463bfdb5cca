import * as z from 'zod';

// The content security policy forbids the code that zod would otherwise try to compile. This must load first.
z.config({ jitless: true });
