// Stands before the Vulkan loader, so that wgpu's own code meets other people's GPUs and their errors.
//
// GPU_TYPES has a digit for each adapter: its VkPhysicalDeviceType. They are named "GPU 0" and so on.
// The file `faults` in the working folder has a rule on each line:
//
//     CALL RESULT FIRST LAST [ADAPTER]
//
// The call gives that result from its FIRST use to its LAST. A test may replace the file at any
// time, which starts the counts again. A device that has given `lost` stays lost, and, as in
// Direct3D 12, its adapter makes no other until it is destroyed. A swapchain whose present has
// failed gives no more images.
//
// The rule `WaylandBuffer failed FIRST LAST` makes the compositor close the connection at a present.
#include <dlfcn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef void *Arg;
typedef int (*Call)(Arg, Arg, Arg, Arg, Arg, Arg);
typedef void *(*Finder)(Arg, const char *);
#define PARAMETERS Arg a, Arg b, Arg c, Arg d, Arg e, Arg f
#define ARGUMENTS a, b, c, d, e, f

enum { ANY = -1, MOST = 8, FAILED = -3, LOST = -4, SUBOPTIMAL = 1000001003 };
static const struct { const char *word; int code; } RESULTS[] = {
    {"timeout", 2}, {"no-memory", -2}, {"failed", FAILED}, {"lost", LOST},
    {"surface-lost", -1000000000}, {"outdated", -1000001004}, {"suboptimal", SUBOPTIMAL},
};

static Finder find_on_device;
static Arg adapters[MOST], device, lost_device;
static int in_use = ANY, lost_on = ANY, failed_present;

static int number_of(Arg adapter) {
    for (int i = 0; i < MOST; i++) if (adapters[i] == adapter) return i;
    return ANY;
}

static int code_of(const char *word) {
    for (size_t i = 0; i < sizeof RESULTS / sizeof *RESULTS; i++)
        if (!strcmp(word, RESULTS[i].word)) return RESULTS[i].code;
    abort();
}

// What the rules say that this call gives, or 0.
static int fault(const char *call, int adapter) {
    static struct stat known;
    static int uses[MOST];
    FILE *rules = fopen("faults", "r");
    if (!rules) return 0;
    struct stat now;
    fstat(fileno(rules), &now);
    if (now.st_ino != known.st_ino || memcmp(&now.st_mtim, &known.st_mtim, sizeof now.st_mtim))
        memset(uses, 0, sizeof uses);
    known = now;
    char line[200], name[64], result[32];
    int code = 0;
    for (int rule = 0; rule < MOST && fgets(line, sizeof line, rules); rule++) {
        int first, last, only = ANY;
        if (sscanf(line, "%63s %31s %d %d %d", name, result, &first, &last, &only) < 4) abort();
        if (strcmp(name, call) || (only != ANY && only != adapter)) continue;
        if (++uses[rule] >= first && uses[rule] <= last) code = code_of(result);
    }
    fclose(rules);
    if (code) fprintf(stderr, "fault strikes\n");
    return code;
}

static Arg wayland_display;

// A compositor answers a buffer that it cannot use with a protocol error, and closes the connection.
// This causes the same with a request to an object that does not exist.
static void cause_protocol_error(void) {
    int (*socket_of)(Arg) = dlsym(dlopen("libwayland-client.so.0", RTLD_NOW), "wl_display_get_fd");
    const uint32_t object_and_size[] = {0xfffff, 8 << 16};
    if (write(socket_of(wayland_display), object_and_size, sizeof object_and_size) < 0) abort();
}

static int device_fault(const char *call) {
    if (!strcmp(call, "vkQueuePresentKHR") && fault("WaylandBuffer", in_use)) cause_protocol_error();
    if (failed_present && !strcmp(call, "vkAcquireNextImageKHR")) return failed_present;
    int code = fault(call, in_use);
    if (code < 0 && !strcmp(call, "vkQueuePresentKHR")) failed_present = code;
    if (code == LOST) {
        // The real device still runs, and must be still before its memory is freed.
        ((int (*)(Arg))find_on_device(device, "vkDeviceWaitIdle"))(device);
        lost_device = device, lost_on = in_use;
    }
    return code;
}

// Only these go on saying that the device is lost.
#define QUEUE_CALLS(DO) DO(vkQueueSubmit) DO(vkQueuePresentKHR) DO(vkAcquireNextImageKHR) \
    DO(vkWaitSemaphores) DO(vkGetSemaphoreCounterValue) DO(vkWaitForFences) DO(vkDeviceWaitIdle) \
    DO(vkQueueWaitIdle)
#define MAKING_CALLS(DO) DO(vkAllocateMemory) DO(vkMapMemory) DO(vkCreateBuffer) DO(vkCreateImage) \
    DO(vkCreateImageView) DO(vkCreateFramebuffer) DO(vkCreateRenderPass) DO(vkCreateSampler) \
    DO(vkCreateShaderModule) DO(vkCreatePipelineLayout) DO(vkCreateGraphicsPipelines) \
    DO(vkCreateDescriptorSetLayout) DO(vkCreateDescriptorPool) DO(vkAllocateDescriptorSets) \
    DO(vkCreateCommandPool) DO(vkAllocateCommandBuffers) DO(vkBeginCommandBuffer) \
    DO(vkEndCommandBuffer) DO(vkCreateSemaphore) DO(vkBindBufferMemory) DO(vkBindImageMemory)

#define FAULTY(call, verdict) static Call true_##call; \
    static int faulty_##call(PARAMETERS) { \
        int code = verdict; \
        if (code && code != SUBOPTIMAL) return code; \
        int result = true_##call(ARGUMENTS); \
        return result ? result : code; \
    }
#define QUEUE_CALL(call) FAULTY(call, device == lost_device ? LOST : device_fault(#call))
#define MAKING_CALL(call) FAULTY(call, device_fault(#call))
QUEUE_CALLS(QUEUE_CALL)
MAKING_CALLS(MAKING_CALL)
FAULTY(vkGetPhysicalDeviceSurfaceCapabilitiesKHR, fault("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", number_of(a)))

static Call true_vkCreateSwapchainKHR;
static int faulty_vkCreateSwapchainKHR(PARAMETERS) {
    enum { PRESENT_MODE = 22 };  // Its place in VkSwapchainCreateInfoKHR, in words.
    int code = device_fault("vkCreateSwapchainKHR");
    if (code) return code;
    failed_present = 0;
    fprintf(stderr, "swapchain made, with present mode %u\n", ((uint32_t *)b)[PRESENT_MODE]);
    return true_vkCreateSwapchainKHR(ARGUMENTS);
}

static Call true_vkCreateWaylandSurfaceKHR;
static int faulty_vkCreateWaylandSurfaceKHR(PARAMETERS) {
    enum { DISPLAY = 3 };  // Its position in VkWaylandSurfaceCreateInfoKHR, in pointers.
    wayland_display = ((Arg *)b)[DISPLAY];
    return true_vkCreateWaylandSurfaceKHR(ARGUMENTS);
}

static Call true_vkCreateDevice;
static int faulty_vkCreateDevice(PARAMETERS) {
    int adapter = number_of(a), code = fault("vkCreateDevice", adapter);
    if (lost_device && adapter == lost_on) {
        fprintf(stderr, "the lost device is still held\n");
        return FAILED;
    }
    if (code || (code = true_vkCreateDevice(ARGUMENTS))) return code;
    device = *(Arg *)d, in_use = adapter;
    fprintf(stderr, "device made on GPU %d\n", adapter);
    return 0;
}

static Call true_vkDestroyDevice;
static int faulty_vkDestroyDevice(PARAMETERS) {
    if (a == lost_device) lost_device = NULL;
    return true_vkDestroyDevice(ARGUMENTS);
}

static Call true_vkEnumeratePhysicalDevices;
static int faulty_vkEnumeratePhysicalDevices(PARAMETERS) {
    int code = fault("vkEnumeratePhysicalDevices", ANY);
    if (code || (code = true_vkEnumeratePhysicalDevices(ARGUMENTS))) return code;
    if (c) memcpy(adapters, c, *(uint32_t *)b * sizeof(Arg));
    return 0;
}

static Call true_vkGetPhysicalDeviceProperties;
static int faulty_vkGetPhysicalDeviceProperties(PARAMETERS) {
    struct { uint32_t versions_and_ids[4], type; char name[256]; } *properties = b;
    true_vkGetPhysicalDeviceProperties(ARGUMENTS);
    properties->type = getenv("GPU_TYPES")[number_of(a)] - '0';
    sprintf(properties->name, "GPU %d", number_of(a));
    return 0;
}

#define SWAP(call) if (found && !strcmp(name, #call)) { true_##call = found; return faulty_##call; }

static void *faulty_find_on_device(Arg owner, const char *name) {
    void *found = find_on_device(owner, name);
    QUEUE_CALLS(SWAP) MAKING_CALLS(SWAP) SWAP(vkCreateSwapchainKHR) SWAP(vkDestroyDevice)
    return found;
}

void *vkGetInstanceProcAddr(Arg instance, const char *name) {
    void *found = ((Finder)dlsym(dlopen(LOADER, RTLD_NOW), "vkGetInstanceProcAddr"))(instance, name);
    if (found && !strcmp(name, "vkGetDeviceProcAddr")) { find_on_device = found; return faulty_find_on_device; }
    SWAP(vkEnumeratePhysicalDevices) SWAP(vkGetPhysicalDeviceProperties) SWAP(vkCreateDevice)
    SWAP(vkGetPhysicalDeviceSurfaceCapabilitiesKHR) SWAP(vkCreateWaylandSurfaceKHR)
    return found;
}
