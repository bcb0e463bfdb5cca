export const MAX_VEHICLE_FILES = 16;
export const MAX_VEHICLE_FILE_LENGTH = 256 * 1024;
